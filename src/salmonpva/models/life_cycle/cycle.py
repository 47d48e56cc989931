"""A life cycle: its stages, their rates, and its hatchery."""

from dataclasses import KW_ONLY, dataclass, field, replace
from graphlib import TopologicalSorter
from typing import Any, Self, TypeAlias

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.data.lines import Lines
from salmonpva.data.population import Series
from salmonpva.engine.analysis import Settings
from salmonpva.engine.steps import Steps, times, value_in

SPAWNERS = "spawners"  # the stage whose natural fish the criteria count
WHOLE = ""  # in place of a stage's name, for a change to the whole cycle
FEWEST_PAIRS = 5


@dataclass(frozen=True)
class Stated:
    """A mean and a yearly sd for each year of age listed. The last holds for any later ones."""

    mean: Floats
    sd: Floats


@dataclass(frozen=True)
class Resampled:
    years: Ints
    values: Floats


@dataclass(frozen=True)
class Paired:
    """Counts of an earlier stage and of this one, for a curve to be fitted to."""

    earlier: str
    before: Floats
    after: Floats
    entrants: float  # fish or eggs that enter this stage, for each one counted before


@dataclass(frozen=True)
class Tagged:
    """Survival over some intervals of a tagging analysis."""

    analysis: str
    model: str | None
    intervals: tuple[int, ...]


@dataclass(frozen=True)
class Estimated:
    """Parameter draws. Without noise, a model takes their medians."""

    survival: Floats
    origin: str  # where the estimate came from, in words for the report
    capacity: Floats | None = None
    sigma: Floats | None = None  # of the log of survivors, from year to year


Change: TypeAlias = float | Steps[float]
Rate: TypeAlias = Stated | Resampled | Estimated


@dataclass(frozen=True)
class Stage:
    name: str
    survival: Rate | Paired | Tagged  # fitting turns the last two into Estimated
    _: KW_ONLY
    capacity: float = np.inf
    entry_age: int | None = 0  # None where fish enter it at several ages
    # Its fish keep the age classes of the stage named `clock`, and there are `classes` of them.
    clock: str = ""
    classes: int = 1
    # The years that it may take, and their shares in each recorded year. Survival applies once.
    durations: tuple[int, ...] = ()
    timing: Floats = field(default_factory=lambda: np.ones((1, 1)))
    timing_years: Ints | None = None
    routes: dict[str, Floats] = field(default_factory=dict)  # shares by sex × class
    eggs: Rate | None = None
    repeat: Rate | None = None
    observed: Series = field(default_factory=Series)
    observed_origin: str = "all"

    @property
    def yearly(self) -> bool:
        """Whether fish stay in this stage a year at a time, with its survival applied each year."""
        return self.clock == self.name

    @property
    def limited(self) -> bool:
        """Whether the stage has a capacity, stated or fitted."""
        fitted = isinstance(self.survival, Estimated) and self.survival.capacity is not None
        return fitted or isinstance(self.survival, Paired) or self.capacity < np.inf

    @property
    def longest(self) -> int:
        """The most years that a fish can spend in this stage."""
        return self.classes if self.yearly else max(self.durations, default=0)


@dataclass(frozen=True, kw_only=True)
class Hatchery:
    collects: str
    releases: str
    age: int
    broodstock: float
    max_share: float
    young_per_fish: float
    relative_survival: dict[str, float]
    rrs: float
    stop_year: int | None


@dataclass(frozen=True)
class Cycle:
    stages: tuple[Stage, ...]  # in order of life; all eggs enter the first
    female_share: float = 0.5
    hatchery: Hatchery | None = None  # as it ran before the projection
    last_year: int = 0  # the last year with a count of spawners
    lines: Lines = field(default_factory=Lines)

    def __getitem__(self, name: str) -> Stage:
        return next(stage for stage in self.stages if stage.name == name)

    def after(self, name: str) -> set[str]:
        """Return the stages that fish may enter after the stage `name`, up to spawning."""
        found = {name}
        for stage in self.stages:
            if stage.name in found:
                found.update(stage.routes)
        return found - {name}

    @property
    def span(self) -> int:
        """The most years from egg to spawning."""
        ages: dict[str, int] = {}
        for stage in self.stages:
            before = [ages[other.name] for other in self.stages if stage.name in other.routes]
            ages[stage.name] = max(before, default=0) + stage.longest
        return max(ages.values())

    def order(self) -> list[Stage]:
        """Sort the stages for one year's update. Raise CycleError if a life takes no time."""
        feeders: dict[str, list[str]] = {stage.name: [] for stage in self.stages}
        for stage in self.stages:
            for name in [self.stages[0].name] if stage.eggs else stage.routes:
                if not self[name].longest:
                    feeders[name].append(stage.name)
        return [self[name] for name in TopologicalSorter(feeders).static_order()]


@dataclass(frozen=True)
class CycleOptions:
    cycle: Cycle
    draws: int
    replicates: int


@dataclass(frozen=True)
class CycleSettings(Settings):
    start: float  # spawners in each year before the projection
    survival: dict[str, Change] = field(default_factory=dict)  # multipliers, by stage
    capacity: dict[str, Change] = field(default_factory=dict)
    hatchery: Hatchery | None = None
    harvest: Change = 0

    def varied(self, **changes: Any) -> Self:
        for name in changes.keys() & {"survival", "capacity"}:
            value = changes[name]
            changes[name] = getattr(self, name) | (
                value if isinstance(value, dict) else {WHOLE: value}
            )
        return replace(self, **changes)

    def scaled(self, survival: float) -> Self:
        return self.varied(survival=times(self.survival.get(WHOLE, 1), survival))

    def level(self, vary: str, stage: str | None = None) -> float:
        return value_in(getattr(self, vary).get(stage or WHOLE, 1))
