"""Step fish through the stages of a life cycle, a year at a time.

Fish are held as origin × sex × age class × path. Natural fish and females come first.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.steps import value_in
from salmonpva.models.life_cycle.cycle import SPAWNERS, WHOLE, Cycle, CycleFuture, Hatchery, Stage

_MOST_EGGS = 1e25  # only keeps the numbers finite where no stage has a capacity


@dataclass(frozen=True)
class Rates:
    """One stage in one year. Every array ends in an axis of paths, which may be of length 1."""

    survival: Floats  # by class
    capacity: Floats
    luck: Floats  # multiplies the survivors of a fitted curve
    timing: Floats  # by duration
    routes: Floats  # by route × sex × class
    eggs: Floats  # by class
    repeat: Floats  # by class
    joining: Floats = field(default_factory=lambda: np.ones(1))  # multiplies the fish that enter

    def under(self, future: CycleFuture, stage: str, year: int | None = None) -> "Rates":
        """In a projected year, or else in the long run."""
        survival, whole = (value_in(future.survival.get(key, 1), year) for key in (stage, WHOLE))
        capacity = math.prod(value_in(future.capacity.get(key, 1), year) for key in (stage, WHOLE))
        joining = whole * (1 - value_in(future.harvest, year)) if stage == SPAWNERS else 1
        if survival == capacity == joining == 1:
            return self
        return replace(
            self,
            survival=np.minimum(self.survival * survival, 1),
            capacity=self.capacity * capacity,
            joining=self.joining * joining,
        )


Year: TypeAlias = dict[str, Rates]  # by stage


def survivors(fish: Floats, rates: Rates, relative: float = 1) -> Floats:
    """The Beverton-Holt step. All fish share the capacity; `relative` is for hatchery fish."""
    fish = fish if (rates.joining == 1).all() else fish * rates.joining
    alive = fish * rates.survival
    if relative != 1:
        alive[1] = fish[1] * np.minimum(rates.survival * relative, 1)
    if np.isinf(rates.capacity).all():
        return alive
    alive *= rates.luck / (1 + alive.sum(axis=(0, 1, 2)) / rates.capacity)
    return np.minimum(alive, fish, out=alive)


class River:
    """The fish of every stage, on several paths at once."""

    def __init__(self, cycle: Cycle, paths: int) -> None:
        self.cycle, self.paths, self.year = cycle, paths, 0
        self.origins = 2 if cycle.hatchery else 1
        self._order, self._stages = cycle.order(), {stage.name: stage for stage in cycle.stages}
        self._sexes = np.array([cycle.female_share, 1 - cycle.female_share])[:, None]
        # What each stage that takes time will have at the end of a coming year.
        self._due: dict[str, dict[int, Floats]] = {name: {} for name in self._stages}
        self._in_hatchery: dict[int, Floats] = {}
        self.eggs = np.zeros(paths)  # laid in the last year

    def _none(self, stage: Stage) -> Floats:
        return np.zeros((self.origins, 2, stage.classes, self.paths))

    def step(
        self,
        rates: Year,
        hatchery: Hatchery | None = None,
        eggs: Floats | None = None,
        broodstock: float | None = None,
    ) -> dict[str, Floats]:
        """One year's abundance by stage, as origin × path.

        Given `eggs` or `broodstock` take the place of those that the year's adults would supply.
        """
        self.year += 1
        self.eggs = np.zeros(self.paths)
        entering = {name: self._none(stage) for name, stage in self._stages.items()}
        staying: dict[str, Floats] = {}
        first, counts = self.cycle.stages[0].name, {}
        relative = defaultdict(lambda: 1.0, hatchery.relative_survival if hatchery else {})

        def hatch() -> None:
            laid = np.minimum(self.eggs if eggs is None else eggs, _MOST_EGGS)
            entering[first][0, :, 0] += self._sexes * laid

        for stage in self._order:
            name, own = stage.name, rates[stage.name]
            if not stage.longest:
                if name == first:
                    hatch()
                fish = survivors(entering[name], own, relative[name])
            else:
                due = self._due[name]
                fish = due.pop(self.year) if self.year in due else self._none(stage)
                if stage.yearly:
                    fish = survivors(fish, own, relative[name])
            if hatchery and name == hatchery.releases:
                fish[1, :, 0] += self._sexes * self._in_hatchery.pop(self.year, 0)
            counts[name] = fish.sum(axis=(1, 2))
            if hatchery and name == hatchery.collects:
                fish = fish * (1 - self._collect(hatchery, counts[name].sum(axis=0), broodstock))
            for target, shares in zip(stage.routes, own.routes, strict=True):
                if self._stages[target].clock == stage.clock:
                    entering[target] += fish * shares
                else:
                    entering[target][:, :, 0] += (fish * shares).sum(axis=2)
            if stage.eggs:
                laid = (fish[:, 0] * own.eggs).sum(axis=1)
                self.eggs += laid[0] + hatchery.rrs * laid[1] if hatchery else laid[0]
            if stage.yearly or stage.repeat:
                share = (1 - own.routes.sum(axis=0)).clip(0) if stage.yearly else own.repeat
                staying[stage.clock] = staying.get(stage.clock, 0) + fish * share

        if self._stages[first].longest:
            hatch()
        for name, stage in self._stages.items():
            due = self._due[name]
            if stage.yearly:
                entering[name][:, :, 1:] = staying[name][:, :, :-1]
                due[self.year + 1] = entering[name]
            elif stage.durations:
                alive = survivors(entering[name], rates[name], relative[name])
                for years, share in zip(stage.durations, rates[name].timing, strict=True):
                    due[self.year + years] = due.get(self.year + years, 0) + alive * share
        return counts

    def _collect(self, hatchery: Hatchery, fish: Floats, stated: float | None) -> Floats:
        """Rear the young of this year's broodstock, and give the share of the fish taken."""
        taken = np.minimum(hatchery.broodstock, hatchery.max_share * fish)
        reared = taken if stated is None else np.full(self.paths, stated)
        self._in_hatchery[self.year + hatchery.age] = reared * hatchery.young_per_fish
        return np.divide(taken, fish, out=np.zeros(self.paths), where=fish > 0)


def live(
    cycle: Cycle,
    future: CycleFuture,
    years: int,
    rates_in: Callable[[int], Year],
    past_eggs: Floats,
    paths: int,
) -> dict[str, Floats]:
    """Each stage's abundance, as origin × year × path.

    The stages are first filled by `warm_up` years of `past_eggs`, without the scenario's changes.
    `rates_in` counts years from the first of those.
    """
    river, past, hatchery = River(cycle, paths), cycle.hatchery, future.hatchery
    broodstock = min(past.broodstock, past.max_share * future.start) if past else None
    for year, living in enumerate(
        cycle.lines.living(cycle.last_year + 1 + np.arange(-warm_up(cycle), 0))
    ):
        river.step(rates_in(year), past, past_eggs * living, broodstock and broodstock * living)
    fish = {s.name: np.empty((river.origins, years, paths), np.float32) for s in cycle.stages}
    for year in range(years):
        if hatchery and year == hatchery.stop_year:
            hatchery = replace(hatchery, broodstock=0)
        rates = {n: own.under(future, n, year) for n, own in rates_in(river.year).items()}
        for name, count in river.step(rates, hatchery).items():
            fish[name][:, year] = count
    return fish


def warm_up(cycle: Cycle) -> int:
    """Long enough for the oldest spawner to have been an egg, in the river or the hatchery."""
    return cycle.span + (cycle.hatchery.age if cycle.hatchery else 0)


def by_origin(fish: Floats) -> dict[str, Floats]:
    if len(fish) == 1:
        return {"natural": fish[0]}
    return {"natural": fish[0], "hatchery": fish[1], "all": fish.sum(axis=0)}
