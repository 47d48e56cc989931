"""Apply a rule of harvest or other mortality to a block of paths."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.data.population import Series
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.paths.tally import Paths
from salmonpva.engine.steps import Steps, by_year
from salmonpva.models.spawner_recruit.environment import Environment, survival_index
from salmonpva.models.spawner_recruit.harvest import Feedback, Rule


@dataclass(frozen=True)
class Policy:
    """A rule, the record that it may draw from, and the errors in carrying it out."""

    purpose: str  # names its random stream
    rule: Rule | Steps[Rule]
    record: Series
    max_harvest: float = 1
    cv: float = 0  # of the realised rate about its target
    forecast_cv: float = 0


class Fishery:
    """The implementation of `harvest.Outlook`: the information that a harvest rule may use."""

    def __init__(self, policy: Policy, environment: Environment, block: Block) -> None:
        self.policy, self.environment, self.block = policy, environment, block
        self.record, self.max_harvest = policy.record, policy.max_harvest
        self.shape = (environment.years, block.width)
        self.exposed: Floats | float = 1
        self.age_shares: Floats = np.zeros((0, 0))
        self.cells: tuple[Ints, int, int] | None = None  # with the matrix's rows and columns

    def resample(self, rates: Floats) -> Floats:
        picks = self.block.pick(self.policy.purpose, self.environment.years, rates.size)
        return rates.astype(np.float32).take(picks, mode="wrap")

    def full_seeding(self) -> Floats:
        stock = self.environment.stock
        if stock.full_seeding is None:
            return self.block.each_path(stock.equilibrium_or_capacity)
        return np.full(self.block.width, stock.full_seeding)

    def survival_index(self, correlation: float) -> Floats:
        brood = self.block.keep("survival index", survival_index, self.environment, self.block)
        own = self.block.normal("survival index", self.environment.years)
        return correlation * brood + (1 - correlation**2) ** 0.5 * own

    def count_cells(self, rows: int, columns: int) -> Ints:
        self.cells = np.zeros(self.shape, np.int32), rows, columns
        return self.cells[0]

    def targets(self) -> Floats | Feedback:
        if not isinstance(setting := self.policy.rule, Steps):
            return setting.targets(self)
        rules: list[Rule] = by_year(setting, self.environment.years)
        each = {rule: rule.targets(self) for rule in dict.fromkeys(rules)}
        self.cells = None  # a matrix's would cover only some of the years
        feedback = {rule: found for rule, found in each.items() if callable(found)}
        fixed, end = np.zeros(self.shape, np.float32), 0
        for rule, alike in groupby(rules):
            start, end = end, end + len(list(alike))
            if not callable(found := each[rule]):
                fixed[start:end] = np.broadcast_to(found, self.shape)[start:end]

        def rate(year: int, run: Floats, parents: Floats) -> Floats:
            rule = rules[year]
            return feedback[rule](year, run, parents) if rule in feedback else fixed[year]

        return rate if feedback else fixed


class Rates:
    """A rule's target and realised rates, and the share of the run that escapes: years × paths.

    Where the rule depends on abundance, each year is filled in as it is reached.
    """

    def __init__(self, policy: Policy, environment: Environment, block: Block) -> None:
        self.detailed, self.cap, years = block.detailed, policy.max_harvest, environment.years
        self.error = 1 + policy.cv * block.normal("harvest error", years) if policy.cv else None
        fishery = Fishery(policy, environment, block)
        targets, self.cells = fishery.targets(), fishery.cells
        self.feedback = targets if callable(targets) else None
        self.idle = not (callable(targets) or targets.any())
        if callable(targets):
            # Only these rates may hold the fishery. The block keeps the others, and a reference
            # back to it would leave its memory to the garbage collector.
            self.fishery, self.forecast = fishery, None
            if sd := math.sqrt(math.log1p(policy.forecast_cv**2)):  # lognormal, right on average
                self.forecast = np.exp(sd * block.normal("run forecast", years) - sd**2 / 2)
            self.target, self.realised, self.escaping = np.empty((3, *fishery.shape), np.float32)
        else:
            target = targets.astype(np.float32, copy=False)
            realised = self._with_error(target, slice(None))
            self.target, self.realised, self.escaping = (
                np.broadcast_to(rates, fishery.shape) for rates in (target, realised, 1 - realised)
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
        """Remove these years' losses from `runs`, in place. Only `parents` covers all years.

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
    def _summary(self) -> tuple[dict[str, Histogram], dict[str, float]]:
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

    def with_catch(self, spawners: Floats, fished: Floats) -> Paths:
        """The finished paths, with statistics of the catch that these rates took from `fished`."""
        if not self.detailed:
            return Paths(spawners)
        catch = np.multiply(fished, self.realised[:, : self.detailed], out=fished)
        spreads, sums = self._summary
        counts: dict[str, Ints] = {}
        if self.cells:
            cells, rows, columns = self.cells
            used = np.bincount(cells[:, : self.detailed].ravel(), minlength=rows * columns)
            counts["cells"] = used.reshape(rows, columns)
        years_without = float(catch.size - np.count_nonzero(catch > 0))
        return Paths(
            spawners,
            pooled={"catch": Histogram.of(catch.reshape(1, -1)), **spreads},
            sums={"catch": catch.sum(dtype=float), "no catch": years_without, **sums},
            counts=counts,
        )


def rates_under(policy: Policy, environment: Environment, block: Block) -> Rates:
    """Return a policy's rates, cached across scenarios unless they depend on abundance."""
    rates = block.keep(policy.purpose, Rates, policy, environment, block)
    if rates.feedback:
        block.forget(policy.purpose)
    return rates
