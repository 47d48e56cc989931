"""What a spawner-recruit hindcast needs, and what it is told of the years that it forecasts."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.engine.analysis import Analysis, Run
from salmonpva.engine.history import History
from salmonpva.engine.steps import Steps
from salmonpva.models.spawner_recruit.broods import shortfall
from salmonpva.models.spawner_recruit.harvest import FixedRate, Rule
from salmonpva.models.spawner_recruit.stock import Future


def unsupported(history: History, analysis: Analysis) -> str | None:
    return shortfall(history.assessment.population, analysis.rrs, analysis.options.broods)


def told(future: Future, history: History, run: Run, years: Ints) -> Future:
    """Of the withheld years, only their harvest rates and hatchery spawners."""
    runs = history.runs

    def each_year(values: Floats) -> Steps[Rule]:
        rules = map(FixedRate, np.nan_to_num(values).tolist())  # an empty line's are unknown
        return Steps(FixedRate(0), tuple(zip(years.tolist(), rules, strict=True)), run.last_year)

    rates = at_years(runs.harvest_record.years, runs.harvest_record.values, years)
    rates = np.where(np.isnan(rates), at_years(runs.counts.years, runs.harvest_rate, years), rates)
    hatchery = at_years(runs.counts.years, runs.counts.hatchery, years)
    return replace(future, harvest=each_year(rates), hatchery_spawners=each_year(hatchery))
