"""Rules that set each projected year's rate of harvest, or of other mortality.

A new rule is one more frozen dataclass in `RULES`. Its fields become its config keys, and
`__post_init__` raises ValueError for a bad value.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from statistics import NormalDist
from typing import Literal, Protocol, TypeAlias

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.names import listed, year_ranges
from salmonpva.data.population import RECENT_YEARS, Series

# The target rate on each path, from the year's place in the projection, its forecast run, and
# the parents.
Feedback: TypeAlias = Callable[[int, Floats, Floats], Floats]


class Outlook(Protocol):
    """What the engine lets a rule see. Arrays are years × paths."""

    record: Series  # the population's recorded rates
    max_harvest: float
    exposed: Floats | float  # the share of this year's run that a rate acts on; 1 unless by age
    age_shares: Floats  # of this year's run, where harvest is by age: ages from 0 × paths

    def resample(self, rates: Floats) -> Floats:
        """One of `rates`, at random, for each year of each path."""

    def full_seeding(self) -> Floats:
        """The spawners that fill the habitat, on each path."""

    def survival_index(self, correlation: float) -> Floats:
        """A standard normal index, correlated with the deviation of the brood that is returning."""

    def count_cells(self, rows: int, columns: int) -> Ints:
        """An array for the rule to fill with the cell that it uses, counted along the rows."""


class Rule(Protocol):
    def targets(self, outlook: Outlook) -> Floats | Feedback:
        """Rates that broadcast to years × paths, or a function where they depend on the fish."""

    def describe(self, record: Series) -> str:
        """The rule in plain words, for the report."""


@dataclass(frozen=True)
class FixedRate:
    rate: float

    def targets(self, outlook: Outlook) -> Floats:
        return np.full((1, 1), self.rate)

    def describe(self, record: Series) -> str:
        return f"{self.rate * 100:.3g}% every year" if self.rate else "none"


@dataclass(frozen=True)
class Recorded:
    """Rates taken from the population's own record."""

    which: Literal["recent", "observed", "max"] = "observed"
    first: int | None = None
    last: int | None = None

    def chosen(self, record: Series) -> Series:
        kept = np.flatnonzero(
            (record.years >= (self.first or -np.inf)) & (record.years <= (self.last or np.inf))
        )
        if self.which == "recent":
            kept = kept[-RECENT_YEARS:]
        elif self.which == "max" and kept.size:
            kept = kept[[np.argmax(record.values[kept])]]
        return Series(record.years[kept], record.values[kept])

    def targets(self, outlook: Outlook) -> Floats:
        rates = self.chosen(outlook.record).values
        return outlook.resample(rates) if rates.size > 1 else np.full((1, 1), rates.sum())

    def describe(self, record: Series) -> str:
        chosen = self.chosen(record)
        if not chosen.years.size:
            return "none, as none is recorded"
        mean, years = f"{chosen.values.mean() * 100:.3g}%", year_ranges(chosen.years.tolist())
        if self.which == "max":
            return f"{mean} every year, the highest recorded ({years})"
        return f"drawn each year from the rates of {years}, which average {mean}"


@dataclass(frozen=True)
class Matrix:
    """Rates by parents' abundance (rows, high to low) and by survival (columns, low to high)."""

    seeding: tuple[float, ...]
    survival_shares: tuple[float, ...]
    rates: tuple[tuple[float, ...], ...]
    index_correlation: float = 0.0

    def __post_init__(self) -> None:
        rows, columns = len(self.seeding) + 1, len(self.survival_shares)
        problems = []
        if not all(high > low for high, low in pairwise([np.inf, *self.seeding, 0])):
            problems.append("the 'seeding' limits must be above 0 and in falling order")
        if min(self.survival_shares, default=0) <= 0 or abs(sum(self.survival_shares) - 1) > 1e-6:
            total = sum(self.survival_shares)
            problems.append(
                f"'survival_shares' must be above 0 and sum to 1 (they sum to {total:g})"
            )
        if len(self.rates) != rows:
            problems.append(
                f"'rates' needs {rows} rows, one more than the 'seeding' limits, not"
                f" {len(self.rates)}"
            )
        problems += [
            f"row {number} of 'rates' has {len(row)} rates, but each row needs {columns}, "
            "one for each of the 'survival_shares'"
            for number, row in enumerate(self.rates, 1)
            if len(row) != columns
        ]
        if not all(0 <= rate < 1 for row in self.rates for rate in row):
            problems.append("each of the 'rates' must be at least 0 and below 1")
        if not -1 <= self.index_correlation <= 1:
            problems.append("'index_correlation' must be between -1 and 1")
        if problems:
            raise ValueError("; ".join(problems))

    def targets(self, outlook: Outlook) -> Feedback:
        columns = len(self.survival_shares)
        cells = outlook.count_cells(len(self.rates), columns)
        index = outlook.survival_index(self.index_correlation)
        for share in np.cumsum(self.survival_shares)[:-1]:
            cells += index > NormalDist().inv_cdf(min(share, 1 - 1e-12))
        limits = np.outer(self.seeding, outlook.full_seeding()).astype(np.float32)
        rates = np.array(self.rates, dtype=np.float32).ravel()

        def rate(year: int, run: Floats, parents: Floats) -> Floats:
            cells[year] += columns * (parents < limits).sum(axis=0, dtype=cells.dtype)
            return rates.take(cells[year])

        return rate

    def describe(self, record: Series) -> str:
        rows = "; ".join(", ".join(f"{rate * 100:.3g}" for rate in row) for row in self.rates)
        limits = ", ".join(f"{limit * 100:g}%" for limit in self.seeding) or "none"
        shares = ", ".join(f"{share * 100:.3g}%" for share in self.survival_shares)
        return (
            f"a matrix of rates in percent ({rows}). Rows divide the parents at these shares of"
            f" full seeding: {limits}. Columns run from poor to good survival, in {shares} of"
            " years, by an index whose correlation with the brood's survival is"
            f" {self.index_correlation:g}"
        )


def _taking(outlook: Outlook, fish: Callable[[Floats], Floats | float], most: float) -> Feedback:
    """The rate that would take so many fish from the forecast run."""
    return lambda year, run, parents: np.clip(fish(run) / (run * outlook.exposed + 1e-9), 0, most)


@dataclass(frozen=True)
class EscapementGoal:
    escapement_goal: float

    def __post_init__(self) -> None:
        if not 0 < self.escapement_goal <= limits.FISH:
            raise ValueError("'escapement_goal' must be a number of fish above 0")

    def targets(self, outlook: Outlook) -> Feedback:
        return _taking(outlook, lambda run: run - self.escapement_goal, 1)

    def describe(self, record: Series) -> str:
        return f"all of the run beyond {self.escapement_goal:,.0f} fish"


@dataclass(frozen=True)
class Catch:
    catch: float

    def __post_init__(self) -> None:
        if not 0 <= self.catch <= limits.FISH:
            raise ValueError("'catch' must be a number of fish")

    def targets(self, outlook: Outlook) -> Feedback:
        return _taking(outlook, lambda run: self.catch, outlook.max_harvest)

    def describe(self, record: Series) -> str:
        return f"{self.catch:,.0f} natural fish a year, within the cap on the rate"


@dataclass(frozen=True)
class Planned:
    """A year's rows of a table: a rate and then a number of fish, of all ages and then of each."""

    rate: float
    fish: float
    age_rates: tuple[float, ...] = ()  # by age from 0, as the next is
    age_fish: tuple[float, ...] = ()

    def targets(self, outlook: Outlook) -> Feedback:
        def taken(rate: Floats | float, fish: Floats | float, run: Floats) -> Floats:
            return np.minimum(rate + fish / (run + 1e-9), np.maximum(outlook.max_harvest, rate))

        def whole_rate(year: int, run: Floats, parents: Floats) -> Floats:
            first = taken(self.rate, self.fish, run)
            if not self.age_rates:
                return first
            shares = outlook.age_shares
            rates, fish = np.array([self.age_rates, self.age_fish])[:, : len(shares), None]
            return first + (1 - first) * (
                shares * taken(rates, fish, run * (1 - first) * shares)
            ).sum(axis=0)

        return whole_rate

    def describe(self, record: Series) -> str:
        def loss(rate: float, fish: float) -> str:
            parts = [f"{rate * 100:.3g}%"] * bool(rate) + [f"{fish:,.0f} fish"] * bool(fish)
            return " and ".join(parts)

        by_age = enumerate(zip(self.age_rates, self.age_fish, strict=True))
        aged = [f"{loss(*both)} of age {age}" for age, both in by_age if any(both)]
        return listed(filter(None, [loss(self.rate, self.fish), *aged])) or "none"


@dataclass(frozen=True)
class Slope:
    """A rate that rises in a straight line from `floor` to `cap`, between two sizes of run."""

    floor: float
    cap: float
    runs: tuple[float, float]

    def __post_init__(self) -> None:
        if not 0 <= self.floor <= self.cap < 1:
            raise ValueError("the rates need 0 ≤ 'floor' ≤ 'cap' < 1")
        if not 0 <= self.runs[0] < self.runs[1] <= limits.FISH:
            raise ValueError("'runs' needs two numbers of fish, the smaller first")

    def targets(self, outlook: Outlook) -> Feedback:
        return lambda year, run, parents: np.interp(run, self.runs, (self.floor, self.cap))

    def describe(self, record: Series) -> str:
        return (
            f"a rate that rises from {self.floor * 100:.3g}% at a run of {self.runs[0]:,.0f} to"
            f" {self.cap * 100:.3g}% at {self.runs[1]:,.0f}"
        )


# The rules that a config gives as a mapping of their fields.
RULES: tuple[type[Rule], ...] = (Matrix, EscapementGoal, Catch, Slope)
