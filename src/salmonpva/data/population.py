"""One population's data, checked but not yet filled in. NaN always means unknown."""

from dataclasses import dataclass, field, fields, replace
from typing import Self

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.notes import Note

RECENT_YEARS = 10


def _no_years() -> Ints:
    return np.zeros(0, dtype=np.int64)


def _no_values() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True)
class Yearly:
    """Arrays with one row for each of `years`, which ascend."""

    years: Ints = field(default_factory=_no_years)

    def until(self, last_year: int) -> Self:
        return self.where(self.years <= last_year)

    def where(self, kept: Flags) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[kept] for f in fields(self)})


@dataclass(frozen=True)
class Counts(Yearly):
    """Fish on the spawning grounds, for every year from the first count to the last."""

    natural: Floats = field(default_factory=_no_values)
    hatchery: Floats = field(default_factory=_no_values)
    total: Floats = field(default_factory=_no_values)
    broodstock: Floats = field(default_factory=_no_values)  # natural fish removed


@dataclass(frozen=True)
class Ages(Yearly):
    """The sampled return years. Column `k` of `shares` is total age `k`, and rows sum to 1."""

    shares: Floats = field(default_factory=lambda: np.zeros((0, 1)))


@dataclass(frozen=True)
class Losses(Yearly):
    """Harvest or other mortality by year. A year's loss may combine a rate and a catch in fish."""

    rate: Floats = field(default_factory=_no_values)
    fish: Floats = field(default_factory=_no_values)
    # Rates and catches from rows that name an age. Column `k` is age `k`; both may be empty.
    age_rate: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    age_fish: Floats = field(default_factory=lambda: np.zeros((0, 0)))


@dataclass(frozen=True)
class Series(Yearly):
    """A yearly series that omits the years whose value is unknown."""

    values: Floats = field(default_factory=_no_values)


@dataclass(frozen=True)
class Recruits(Yearly):
    """Recruits by brood year, from a brood table. Column `k` of `by_age`, if any, is age `k`."""

    total: Floats = field(default_factory=_no_values)
    by_age: Floats = field(default_factory=lambda: np.zeros((0, 0)))

    @property
    def maturation(self) -> Floats | None:
        whole = self.by_age[np.isfinite(self.by_age).all(axis=1)]
        return whole.sum(axis=0) / whole.sum() if whole.any() else None

    def until(self, last_year: int) -> Self:
        """Drop the recruits that returned after `last_year`. This needs recruits by age."""
        later = self.years[:, None] + np.arange(self.by_age.shape[1]) > last_year
        later &= (self.by_age > 0).any(axis=0)
        by_age = np.where(later, np.nan, self.by_age)
        total = np.where(later.any(axis=1), np.nan, self.total)
        return replace(self, total=total, by_age=by_age).where(self.years <= last_year)


@dataclass(frozen=True, kw_only=True)
class Population:
    name: str
    group: str = ""
    species: str = ""
    qet: float | None = None
    crt: float | None = None
    recovery_goal: float | None = None
    full_seeding: float | None = None
    counts: Counts = field(default_factory=Counts)
    ages: Ages = field(default_factory=Ages)
    harvest: Losses = field(default_factory=Losses)
    other_mortality: Losses = field(default_factory=Losses)
    covariates: dict[str, Series] = field(default_factory=dict)
    fill: tuple[str, ...] = ()  # what may be interpolated across inner gaps
    notes: tuple[Note, ...] = ()
    recruits: Recruits = field(default_factory=Recruits)
    generation: int | None = None  # in years, if the populations table states it
    lower_benchmark: float | None = None
    upper_benchmark: float | None = None
    index: bool = False  # the counts are only relative
    cyclic: bool | None = None
    subgroup: str = ""
    cut_year: int | None = None  # where the record was cut short; no later return may be used
    trend_smooth: bool | None = None  # these three are settings of rapid status
    average_smooth: bool | None = None
    trend_extra_years: int = 0

    @property
    def known_generation(self) -> int | None:
        shares = self.ages.shares if self.ages.years.size else self.recruits.maturation
        return self.generation or (None if shares is None else generation(np.atleast_2d(shares)))

    def until(self, last_year: int) -> "Population":
        """The population as it was known at the end of `last_year`."""
        return replace(
            self,
            counts=self.counts.until(last_year),
            ages=self.ages.until(last_year),
            harvest=self.harvest.until(last_year),
            other_mortality=self.other_mortality.until(last_year),
            covariates={name: series.until(last_year) for name, series in self.covariates.items()},
            notes=(),
            cut_year=min(last_year, self.cut_year or last_year),
            recruits=self.recruits.until(last_year),
        )


def generation(rows: Floats) -> int:
    """Return the mean age of these age compositions, to the nearest year. A half rounds up."""
    return int(rows.mean(axis=0) @ np.arange(rows.shape[1]) + 0.5 + 1e-9)
