"""Brood lines. Where every fish returns at one age, some years of each cycle may have none."""

import math
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.names import fold, listed
from salmonpva.base.notes import Note
from salmonpva.data.population import Counts, Population

_CYCLES = 4  # a brood line is taken to be empty after this many cycles without a fish
_PERIODS = (2, 3, 4, 5)  # the cycle lengths to try when there are no age data


@dataclass(frozen=True)
class Lines:
    period: int = 1
    empty: tuple[int, ...] = ()  # the values of `year % period` that have no fish

    def living(self, years: Ints) -> Flags:
        return (years[..., None] % self.period != np.array(self.empty)).all(axis=-1)

    def after(self, year: int) -> tuple[bool, ...]:
        """Which years of one cycle have fish, from the next year on."""
        return tuple(self.living(year + 1 + np.arange(self.period)).tolist())

    def under(self, ages: Ints) -> "Lines":
        """Keep the empty lines only if fish that return at `ages` cannot recolonise them."""
        return self if math.gcd(*ages.tolist()) % self.period == 0 else Lines()

    def counts(self, counts: Counts) -> Counts:
        """Set the counts of empty brood lines to NaN, so that averages and trends skip them."""
        blank = np.where(self.living(counts.years), 1, np.nan)
        natural, hatchery, total = (
            x * blank for x in (counts.natural, counts.hatchery, counts.total)
        )
        return replace(counts, natural=natural, hatchery=hatchery, total=total)


def brood_lines(population: Population) -> Lines:
    counts, ages = population.counts, np.flatnonzero(population.ages.shares.any(axis=0))
    fish = np.fmax(counts.natural, counts.total)
    may_be_pink = fold(population.species) == "" or "pink" in fold(population.species)
    for period in [math.gcd(*ages.tolist())] if ages.size else _PERIODS:
        # A line with no rows may only be unsurveyed, but pink salmon tables omit an empty line.
        blanks_tell = period == 2 and (may_be_pink or bool(ages.size))
        each = [fish[counts.years % period == phase] for phase in range(period)]
        empty = tuple(phase for phase, line in enumerate(each) if _is_empty(line, blanks_tell))
        # The other lines must have had fish recently, or the whole population may be dying out.
        others = [line[np.isfinite(line)] for phase, line in enumerate(each) if phase not in empty]
        if empty and others and all((line[-2 * _CYCLES :] > 0).sum() >= _CYCLES for line in others):
            return Lines(period, empty)
    return Lines()


def _is_empty(line: Floats, blanks_tell: bool) -> bool:
    known = line[np.isfinite(line)]
    if known.any():
        return known.size > _CYCLES and not known[-_CYCLES:].any()
    return known.size >= _CYCLES - 1 or (blanks_tell and line.size >= _CYCLES - 1)


def line_notes(lines: Lines, counts: Counts) -> list[Note]:
    if not lines.empty:
        return []
    empty = counts.years[~lines.living(counts.years)]
    which = (
        f"The years {listed(map(str, empty[-3:]))}, and the like in each {lines.period}-year cycle,"
    )
    if lines.period == 2:
        which = "Odd years" if lines.empty == (1,) else "Even years"
    had_fish = np.intersect1d(empty, counts.years[np.fmax(counts.natural, counts.total) > 0])
    since = f" has had no fish since {had_fish[-1]}" if had_fish.size else " has no fish on record"
    message = (
        f"{which} belong to a brood line that{since}. It gets none in any projection or trend, and"
        " its years do not count towards extinction."
    )
    return [Note("warning", message, table="escapement")]
