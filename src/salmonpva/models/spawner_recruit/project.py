"""The projection of every spawner-recruit method, vectorised over paths.

`Projection.step` follows the numbered equations under "Projection" in docs/methods.md.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.paths.tally import Paths
from salmonpva.engine.steps import by_year
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.environment import Environment, process_error, return_error
from salmonpva.models.spawner_recruit.fishery import Fishery, Policy, rates_under
from salmonpva.models.spawner_recruit.harvest import FixedRate
from salmonpva.models.spawner_recruit.maturing import Maturation
from salmonpva.models.spawner_recruit.selectivity import HarvestByAge
from salmonpva.models.spawner_recruit.stock import FittedStock, ScenarioSettings


def project(stock: FittedStock, settings: ScenarioSettings, years: int, block: Block) -> Paths:
    projection = Projection(stock, settings, years, block)
    state = projection.start()
    for now in projection.time_steps():
        projection.step(state, now)
    return projection.harvest.with_catch(state.spawners[projection.seeded :], state.fished)


@dataclass(frozen=True)
class State:
    """Abundances, as years × paths. The first three begin with the years before the projection."""

    spawners: Floats  # of natural origin
    effective: Floats  # S: natural spawners, plus hatchery spawners times rrs
    recruits: Floats  # R, by brood year
    fished: Floats  # the part of each projected run that harvest acts on, on the detailed paths


class Projection:
    """One scenario's parameters, rates and random deviations, on one block of paths."""

    def __init__(
        self, stock: FittedStock, settings: ScenarioSettings, years: int, block: Block
    ) -> None:
        self.stock, self.settings, self.years, self.block = stock, settings, years, block
        ages, environment = (
            stock.returns.rows(settings.ages),
            Environment.of(stock, settings, years),
        )
        self.seeded, self.modal_age = environment.seeded, environment.modal_age
        self.process_error = block.keep("process error", process_error, environment, block)
        self.return_error = block.keep("return error", return_error, stock, years, block)
        self.maturation = block.keep("ages", Maturation, stock.returns, settings.ages, years, block)

        errors = settings.max_harvest, settings.harvest_cv, settings.forecast_cv
        harvest = Policy("harvest", settings.harvest, stock.harvest, *errors)
        other = Policy(
            "other mortality", settings.other_mortality, stock.other_mortality, errors[0]
        )
        self.harvest = rates_under(harvest, environment, block)
        self.other_mortality = rates_under(other, environment, block)
        self.by_age = HarvestByAge(stock, settings, years, block) if stock.selectivity else None

        lines = stock.lines.under(np.flatnonzero(ages.any(axis=0)))
        self.living = lines.living(stock.last_year + 1 + np.arange(-self.seeded, years))
        self.hatchery = None
        if stock.rrs and settings.hatchery_spawners != FixedRate(0):
            strays = Policy("hatchery", settings.hatchery_spawners, stock.hatchery)
            fish = np.asarray(Fishery(strays, environment, block).targets())
            self.hatchery = (stock.rrs * self.living[self.seeded :, None] * fish).astype(np.float32)

        self.ceiling = None
        if settings.ceiling is not None:
            self.ceiling = settings.ceiling * block.each_path(stock.equilibrium_or_capacity)
        survival, capacity = by_year(settings.survival, years), by_year(settings.capacity, years)
        self.changes = list(zip(survival, capacity, strict=True))
        self.curves = {c: self._curve(*c, self.maturation.youngest) for c in set(self.changes)}

    def start(self) -> State:
        """Initialise the past broods. They have hatched, so no change in survival affects them."""
        draws, block, past = self.stock.draws, self.block, slice(self.seeded)
        spawners, recruits = np.empty((2, self.seeded + self.years, block.width), np.float32)
        spawners[past] = self._past_spawners()
        spawners[past][~self.living[past]] = 0
        self._cap(spawners[past])
        self._recruit(spawners, recruits, past, self._curve(1, 1, self.seeded))
        if self.settings.start == "recent" and draws.recent_recruits is not None:
            known = self._past_of_each_path(draws.recent_recruits) * self.living[past, None]
            np.copyto(recruits[past], known, where=~np.isnan(known))
        self._cap(recruits[past])
        effective = spawners if self.hatchery is None else spawners.copy()
        fished = np.empty((self.years, block.detailed), np.float32)
        return State(spawners, effective, recruits, fished)

    def time_steps(self) -> Iterator[slice]:
        """The projected years in order, grouped where that gives the same result sooner.

        No fish returns before the youngest age, so that many years do not depend on one another.
        """
        end, most = 0, self.maturation.youngest
        for _, alike in groupby(self.changes):
            start, end = end, end + len(list(alike))
            yield from (slice(year, min(year + most, end)) for year in range(start, end, most))

    def step(self, state: State, now: slice) -> None:
        """Advance the state through a year, or through a few independent years side by side."""
        broods = slice(self.seeded + now.start, self.seeded + now.stop)
        # The run is the sum of what returns from each earlier brood (5).
        fish = self.maturation.run(state.recruits, now, out=state.spawners[broods])
        if self.return_error is not None:
            fish *= self.return_error[now]

        # Spawners are the run × (1 − h)(1 − m) (1).
        exposed = ages = None
        if self.by_age:
            ages = self.maturation.age_shares(state.recruits, now)
            exposed = self.by_age.exposed(ages, now)
        if detailed := self.block.detailed:
            state.fished[now] = (fish if exposed is None else fish * exposed)[:, :detailed]
        parents = state.effective[self.seeded - self.modal_age :]
        self.harvest.take(now, fish, parents, exposed, ages)
        self.other_mortality.take(now, fish, parents)
        self._cap(fish)

        # Hatchery fish join them to give S, and S gives R (2 to 4).
        if self.hatchery is not None:
            np.add(fish, self.hatchery[now], out=state.effective[broods])
        self._recruit(state.effective, state.recruits, broods, self.curves[self.changes[now.start]])
        self._cap(state.recruits[broods])

    def _recruit(self, spawners: Floats, recruits: Floats, broods: slice, curve: Floats) -> None:
        """Fill in R = survival × capacity × f(S / capacity) × exp ε, less any depensation."""
        spawners, recruits = spawners[broods], recruits[broods]
        crowding, scale = curve[0, : len(spawners)], curve[1, : len(spawners)]
        np.multiply(CURVES[self.stock.draws.curve].shape(spawners * crowding), scale, out=recruits)
        recruits *= self.process_error[broods]
        if self.settings.failure_below:
            recruits *= spawners >= self.settings.failure_below
        if (threshold := self.settings.depensation_below or 0) > 1:
            # 95% of the usual recruits at one spawner short of the threshold.
            lost = np.exp(spawners * (math.log(0.05) / (threshold - 1)))
            recruits *= 1 - lost * (spawners < threshold)

    def _curve(self, survival: float, capacity: float, broods: int) -> Floats:
        """The two factors of R = scale × g(crowding × S), each as broods × paths."""
        draws = self.stock.draws
        factors = draws.a / (draws.capacity * capacity), draws.capacity * (capacity * survival)
        # Repeating the rows is far quicker than broadcasting them in each step.
        return np.array([self.block.each_path(f) for f in factors])[:, None].repeat(broods, axis=1)

    def _cap(self, fish: Floats) -> None:
        if self.ceiling is not None:
            np.minimum(fish, self.ceiling, out=fish)

    def _past_spawners(self) -> Floats | float:
        stock, start = self.stock, self.settings.start
        if start == "recent" and stock.draws.recent_spawners is not None:
            return self._past_of_each_path(stock.draws.recent_spawners)
        if start == "recent":
            return stock.recent[-self.seeded :, None]
        if isinstance(start, str):
            level = stock.draws.capacity if start == "capacity" else stock.equilibrium
            return self.block.each_path(np.nan_to_num(level))
        return start

    def _past_of_each_path(self, by_draw: Floats) -> Floats:
        """Turn draws × years into seeded years × paths. Too few years raise an IndexError."""
        return self.block.each_path(by_draw[:, np.arange(-self.seeded, 0)]).T
