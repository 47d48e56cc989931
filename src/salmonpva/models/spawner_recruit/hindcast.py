"""Check a hindcast's data, and condition it on the recorded harvest and hatchery spawners."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.engine.steps import Steps
from salmonpva.models.spawner_recruit.broods import shortfall
from salmonpva.models.spawner_recruit.harvest import FixedRate, Planned, Rule
from salmonpva.models.spawner_recruit.stock import ScenarioSettings


def unsupported(history: History, analysis: Analysis) -> str | None:
    return shortfall(history.assessment.population, analysis.rrs, analysis.options.broods)


def conditioned(
    settings: ScenarioSettings, history: History, ensemble: Ensemble, years: Ints
) -> ScenarioSettings:
    """Return settings with the withheld years' harvest rates and hatchery spawners."""
    runs = history.runs

    def fixed(values: Floats) -> list[Rule]:
        return list(map(FixedRate, np.nan_to_num(values).tolist()))  # NaN in empty brood lines

    def each_year(rules: list[Rule]) -> Steps[Rule]:
        return Steps(
            FixedRate(0), tuple(zip(years.tolist(), rules, strict=True)), ensemble.last_year
        )

    recorded = at_years(runs.harvest_record.years, runs.harvest_record.values, years)
    whole = at_years(runs.counts.years, runs.harvest_rate, years)
    harvest = fixed(np.where(np.isnan(recorded), whole, recorded))
    if past := runs.selectivity:  # each year's ages were fished in their own way
        by_age = recorded[:, None] * at_years(past.years, past.by_age, years)
        by_age = np.nan_to_num(np.where(np.isnan(by_age), whole[:, None], by_age))
        harvest = [Planned(0, 0, tuple(rates), (0,) * len(rates)) for rates in by_age.tolist()]
    hatchery = fixed(at_years(runs.counts.years, runs.counts.hatchery, years))
    return replace(settings, harvest=each_year(harvest), hatchery_spawners=each_year(hatchery))
