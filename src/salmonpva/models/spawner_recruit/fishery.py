"""Apply a rule of harvest or other mortality to a block of paths."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.data.population import Series
from salmonpva.engine.paths.chance import Block
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.steps import Steps, by_year
from salmonpva.models.spawner_recruit.harvest import Feedback, Rule


@dataclass
class Fishery:
    """The engine's side of `harvest.Outlook`."""

    purpose: str
    record: Series
    years: int
    block: Block
    seeding: Floats
    returning: Callable[[], Floats]  # ε / σ of the brood that makes most of each year's run
    max_harvest: float = 1
    exposed: Floats | float = 1
    age_shares: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    cells: Ints | None = None
    cell_shape: tuple[int, int] = (0, 0)

    def resample(self, rates: Floats) -> Floats:
        return rates.astype(np.float32).take(
            self.block.pick(self.purpose, self.years, rates.size), mode="wrap"
        )

    def full_seeding(self) -> Floats:
        return self.seeding

    def survival_index(self, correlation: float) -> Floats:
        own = self.block.normal("survival index", self.years)
        return correlation * self.returning() + (1 - correlation**2) ** 0.5 * own

    def count_cells(self, rows: int, columns: int) -> Ints:
        self.cells, self.cell_shape = (
            np.zeros((self.years, self.block.width), np.int32),
            (rows, columns),
        )
        return self.cells

    def targets(self, setting: Rule | Steps[Rule]) -> Floats | Feedback:
        if not isinstance(setting, Steps):
            return setting.targets(self)
        rules: list[Rule] = by_year(setting, self.years)
        shape = (self.years, self.block.width)
        each = {rule: rule.targets(self) for rule in dict.fromkeys(rules)}
        self.cells = None  # a matrix's would cover only some of the years

        def rate(year: int, run: Floats, parents: Floats) -> Floats:
            found = each[rules[year]]
            return (
                found(year, run, parents)
                if callable(found)
                else np.broadcast_to(found, shape)[year]
            )

        if any(map(callable, each.values())):
            return rate
        whole, end = np.empty(shape, np.float32), 0
        for rule, alike in groupby(rules):
            start, end = end, end + len(list(alike))
            whole[start:end] = np.broadcast_to(np.asarray(each[rule]), shape)[start:end]
        return whole


class Rates:
    """A rule's target and realised rates, and the share of the run that escapes: years × paths.

    Where the rule looks at the fish, each year is filled in as it is reached.
    """

    def __init__(
        self, rule: Rule | Steps[Rule], fishery: Fishery, cv: float = 0, forecast_cv: float = 0
    ) -> None:
        self.detailed, self.cap = fishery.block.detailed, fishery.max_harvest
        shape = (fishery.years, fishery.block.width)
        self.error = 1 + cv * fishery.block.normal("harvest error", fishery.years) if cv else None
        targets = fishery.targets(rule)
        # The block keeps these rates. Holding it in turn would leave its memory to the collector.
        self.cells, self.cell_shape = fishery.cells, fishery.cell_shape
        self.feedback = targets if callable(targets) else None
        self.idle = not (callable(targets) or targets.any())
        if callable(targets):
            self.fishery, self.forecast, sd = fishery, None, math.sqrt(math.log1p(forecast_cv**2))
            if forecast_cv:  # lognormal, and right on average
                self.forecast = np.exp(
                    sd * fishery.block.normal("run forecast", fishery.years) - sd**2 / 2
                )
            self.target, self.realised, self.escaping = np.empty((3, *shape), np.float32)
        else:
            target = targets.astype(np.float32, copy=False)
            realised = self._with_error(target, slice(None))
            self.target, self.realised, self.escaping = (
                np.broadcast_to(rates, shape) for rates in (target, realised, 1 - realised)
            )

    def _with_error(self, target: Floats, years: slice) -> Floats:
        return target if self.error is None else np.clip(target * self.error[years], 0, self.cap)

    def take(
        self,
        years: slice,
        runs: Floats,
        parents: Floats,
        exposed: Floats | None = None,
        age_shares: Floats | None = None,
    ) -> None:
        """From `runs`. `parents` are those of all years, and the rest are these years'.

        The last two are for harvest by age: the share of each run that is fished, and its ages.
        """
        if self.idle:
            return
        if self.feedback:
            for year, run in enumerate(runs, years.start):
                if exposed is not None and age_shares is not None:
                    self.fishery.exposed = exposed[year - years.start]
                    self.fishery.age_shares = age_shares[year - years.start]
                seen = run if self.forecast is None else run * self.forecast[year]
                self.target[year] = self.feedback(year, seen, parents[year])
            self.realised[years] = self._with_error(self.target[years], years)
            self.escaping[years] = 1 - self.realised[years]
        runs *= self.escaping[years] if exposed is None else 1 - self.realised[years] * exposed

    @cached_property
    def summary(self) -> tuple[dict[str, Histogram], dict[str, float]]:
        """Distributions and sums over the detailed paths, once every year has been reached."""
        detailed = self.detailed
        realised, target = self.realised[:, :detailed], self.target[:, :detailed]
        copies = 1 if realised.strides[1] else detailed  # where every path has the same rates
        realised, target = realised[:, ::copies], target[:, ::copies]

        def spread(rates: Floats) -> Histogram:
            found = Histogram.of(rates.reshape(1, -1))
            return replace(found, counts=found.counts * copies)

        spreads = dict.fromkeys(("target_rate", "realised_rate"), spread(realised))
        if self.error is not None:
            spreads["target_rate"] = spread(target)
        sums = {
            "rate": realised.sum(dtype=float),
            "rate squared": np.einsum("yp,yp->", realised, realised, dtype=float),
            "closed": float(target.size - np.count_nonzero(target > 0)),
        }
        return spreads, {name: total * copies for name, total in sums.items()}
