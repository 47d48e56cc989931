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
from salmonpva.models.life_cycle.cycle import WHOLE, Cycle, CycleSettings, Hatchery, Stage
from salmonpva.models.life_cycle.returning import returning

_MOST_EGGS = 1e25  # only keeps the numbers finite where no stage has a capacity


@dataclass(frozen=True, kw_only=True)
class Rates:
    """One stage in one year. Every array ends in an axis of paths, which may be of length 1."""

    survival: Floats  # by class
    capacity: Floats
    process_error: Floats  # multiplies the survivors of a fitted curve
    timing: Floats  # by duration
    routes: Floats  # by route × sex × class
    eggs: Floats  # by class
    repeat: Floats  # by class
    # These two act only on the fish that leave this stage to return and spawn.
    returns: Floats = field(default_factory=lambda: np.ones(1))  # a multiplier on their survival
    harvest: Floats = field(default_factory=lambda: np.zeros(1))

    def under(self, settings: CycleSettings, stage: str, year: int | None = None) -> "Rates":
        """Apply a scenario's changes for a projected year, or its long-term ones if no year."""
        survival, whole = (value_in(settings.survival.get(key, 1), year) for key in (stage, WHOLE))
        capacity = math.prod(
            value_in(settings.capacity.get(key, 1), year) for key in (stage, WHOLE)
        )
        harvest = value_in(settings.harvest, year)
        if survival == capacity == whole == 1 and not harvest:
            return self
        return replace(
            self,
            survival=np.minimum(self.survival * survival, 1),
            capacity=self.capacity * capacity,
            returns=self.returns * whole,
            harvest=1 - (1 - self.harvest) * (1 - harvest),
        )


@dataclass(frozen=True)
class Brood:
    """A fixed egg deposition and broodstock, used in place of those from the year's own adults."""

    eggs: float | Floats
    broodstock: float = 0
    passed: Floats | None = None  # the fish left after the hatchery has taken its broodstock


Year: TypeAlias = dict[str, Rates]  # by stage


def survivors(fish: Floats, rates: Rates, relative: float = 1) -> Floats:
    """The Beverton-Holt step. All fish share the capacity; `relative` is for hatchery fish."""
    alive = fish * rates.survival
    if relative != 1:
        alive[1] = fish[1] * np.minimum(rates.survival * relative, 1)
    if np.isinf(rates.capacity).all():
        return alive
    alive *= rates.process_error / (1 + alive.sum(axis=(0, 1, 2)) / rates.capacity)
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
        self._returning = returning(cycle)
        self._in_hatchery: dict[int, Floats] = {}
        self.eggs = np.zeros(paths)  # laid in the last year

    def _none(self, stage: Stage) -> Floats:
        return np.zeros((self.origins, 2, stage.classes, self.paths))

    def step(
        self, rates: Year, hatchery: Hatchery | None = None, brood: Brood | None = None
    ) -> dict[str, Floats]:
        """Advance one year, and return each stage's abundance as origin × path."""
        self.year += 1
        self.eggs = np.zeros(self.paths)
        entering = {name: self._none(stage) for name, stage in self._stages.items()}
        staying: dict[str, Floats] = {}
        first, counts = self.cycle.stages[0].name, {}
        relative = defaultdict(lambda: 1.0, hatchery.relative_survival if hatchery else {})

        def hatch() -> None:
            laid = np.minimum(brood.eggs if brood else self.eggs, _MOST_EGGS)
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
            leaving = {to: fish * share for to, share in zip(stage.routes, own.routes, strict=True)}
            counts[name] = left = fish.sum(axis=(1, 2))
            if name in self._returning and ((own.returns != 1).any() or own.harvest.any()):
                escaping, homeward = own.returns * (1 - own.harvest), self._returning[name]
                if stage.eggs:
                    fish, counts[name] = fish * escaping, left * escaping
                else:
                    # The stage's abundance is the run before harvest, with any that do not return.
                    run = sum(leaving[to].sum(axis=(1, 2)) for to in homeward)
                    others = (left - run).clip(0) if stage.yearly or homeward != [*leaving] else 0
                    counts[name], left = others + run * own.returns, others + run * escaping
                    leaving |= {to: leaving[to] * escaping for to in homeward}
            if hatchery and name == hatchery.collects:
                passing = self._collect(hatchery, left.sum(axis=0), brood)
                leaving = {to: each * passing for to, each in leaving.items()}
            for target, each in leaving.items():
                if self._stages[target].clock == stage.clock:
                    entering[target] += each
                else:
                    entering[target][:, :, 0] += each.sum(axis=2)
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

    def _collect(self, hatchery: Hatchery, fish: Floats, stated: Brood | None) -> Floats:
        """Rear the young of this year's broodstock, and give the share of the fish that go on."""
        taken = np.minimum(hatchery.broodstock, hatchery.max_share * fish)
        reared = np.full(self.paths, stated.broodstock) if stated else taken
        self._in_hatchery[self.year + hatchery.age] = reared * hatchery.young_per_fish
        passed = fish - taken if stated is None or stated.passed is None else stated.passed
        return np.divide(passed, fish, out=np.zeros(self.paths), where=fish > 0)


def live(
    cycle: Cycle,
    settings: CycleSettings,
    years: int,
    rates_in: Callable[[int], Year],
    past: Brood,
    paths: int,
) -> dict[str, Floats]:
    """Each stage's abundance, as origin × year × path.

    The stages are first filled by `warm_up` years of `past`, without the scenario's changes.
    `rates_in` counts years from the first of those.
    """
    river, hatchery = River(cycle, paths), settings.hatchery
    for year, living in enumerate(
        cycle.lines.living(cycle.last_year + 1 + np.arange(-warm_up(cycle), 0))
    ):
        river.step(rates_in(year), cycle.hatchery, past if living else Brood(0))
    fish = {s.name: np.empty((river.origins, years, paths), np.float32) for s in cycle.stages}
    for year in range(years):
        if hatchery and year == hatchery.stop_year:
            hatchery = replace(hatchery, broodstock=0)
        rates = {n: own.under(settings, n, year) for n, own in rates_in(river.year).items()}
        for name, count in river.step(rates, hatchery).items():
            fish[name][:, year] = count
    return fish


def warm_up(cycle: Cycle) -> int:
    """Return the years needed to fill every stage before the projection: at least one lifetime.

    Where fish stay year by year it is longer, since the first broods meet no older competitors.
    """
    life = cycle.span + (cycle.hatchery.age if cycle.hatchery else 0)
    return life * (3 if any(stage.yearly for stage in cycle.stages) else 1)


def by_origin(fish: Floats) -> dict[str, Floats]:
    if len(fish) == 1:
        return {"natural": fish[0]}
    return {"natural": fish[0], "hatchery": fish[1], "all": fish.sum(axis=0)}
