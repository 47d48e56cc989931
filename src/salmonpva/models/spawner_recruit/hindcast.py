"""What a spawner-recruit hindcast needs, and what it is told of the years that it forecasts."""

from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.data.population import Series
from salmonpva.engine.analysis import Analysis, Run
from salmonpva.engine.history import History
from salmonpva.models.spawner_recruit.broods import shortfall
from salmonpva.models.spawner_recruit.harvest import Outlook
from salmonpva.models.spawner_recruit.stock import Future


@dataclass(frozen=True)
class Schedule:
    """A harvest rule that gives each projected year its own known rate."""

    rates: tuple[float, ...]

    def targets(self, outlook: Outlook) -> Floats:
        return np.array(self.rates)[:, None]

    def describe(self, record: Series) -> str:
        return "the rates that occurred"


def unsupported(history: History, analysis: Analysis) -> str | None:
    return shortfall(history.assessment.population, analysis.rrs, analysis.options.broods)


def told(future: Future, history: History, run: Run, years: Ints) -> Future:
    """Of the withheld years, only their harvest rates and hatchery spawners."""
    runs = history.runs
    rates, hatchery = (
        np.nan_to_num(at_years(runs.counts.years, values, years))  # an empty line's are unknown
        for values in (runs.harvest_rate, runs.counts.hatchery)
    )
    return replace(
        future,
        harvest=Schedule(tuple(rates.tolist())),
        hatchery=tuple((run.rrs * hatchery).tolist()) if run.rrs else (),
    )
