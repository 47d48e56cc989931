"""The length of a generation, and counts as the agencies' rules take them."""

import numpy as np
from scipy.special import fdtrc

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.names import fold
from salmonpva.data.abundance import UNSEEN
from salmonpva.data.lines import brood_lines
from salmonpva.data.population import Population

GENERATION = {
    "stated": "as the populations table states",
    "ages": "the mean of the ages",
    "assumed": "for want of ages; state it in the populations table's 'generation'",
}
_USUAL, _OTHERS = {"pink": 2, "coho": 3}, 4
_CYCLES = 3  # that are needed to tell whether a run is cyclic
_SOCKEYE_DOMINANCE, _PINK_DOMINANCE = 5, 2  # the strongest line ÷ the weakest
_SIGNIFICANT = 0.001  # strict, because every year of every population is tested


def generation_of(population: Population) -> tuple[int, str]:
    """In years, and its source as the tables name it."""
    if known := population.known_generation:
        return known, "stated" if population.generation else "ages"
    if (lines := brood_lines(population)).empty:
        return lines.period, "assumed"
    species = fold(population.species)
    return next((n for name, n in _USUAL.items() if name in species), _OTHERS), "assumed"


def logs_of(fish: Floats) -> Floats:
    return np.log(np.maximum(fish, UNSEEN))


def with_fish(population: Population) -> Flags:
    """All years of the record, but those of an empty brood line since it last had fish."""
    counts = population.counts
    living = brood_lines(population).living(counts.years)
    had = ~living & (np.fmax(counts.natural, counts.total) > 0)
    return living | (counts.years <= counts.years[had].max(initial=0))


def regress(years: Ints, logs: Floats, cycle: int = 1) -> tuple[float, float, int]:
    """The slope, its standard error and their degrees of freedom. Each line has its own level."""
    lines = np.unique(years % cycle, return_inverse=True)[1]
    time, left = (x - (np.bincount(lines, x) / np.bincount(lines))[lines] for x in (years, logs))
    slope, freedom = time @ left / (time @ time), years.size - lines.max() - 2
    squares = ((left - slope * time) ** 2).sum()
    return float(slope), float(np.sqrt(squares / max(freedom, 1) / (time @ time))), int(freedom)


def _about_trend(years: Ints, logs: Floats, cycle: int) -> Floats:
    """Less the slope that the lines share, if any line has two counts to give one."""
    if np.bincount(years % cycle).max() < 2:
        return logs
    return logs - regress(years, logs, cycle)[0] * (years - years[0])


def line_levels(years: Ints, logs: Floats, cycle: int) -> Floats:
    """For each count, the mean logarithm of its brood line about the trend."""
    lines = np.unique(years % cycle, return_inverse=True)[1]
    return (np.bincount(lines, _about_trend(years, logs, cycle)) / np.bincount(lines))[lines]


def scatter_within_lines(years: Ints, logs: Floats, cycle: int) -> float:
    """The standard deviation of the logarithms about their own brood line's trend."""
    return float((_about_trend(years, logs, cycle) - line_levels(years, logs, cycle)).std())


def is_cyclic(population: Population, years: Ints, logs: Floats, generation: int) -> bool:
    """As stated, or else by how the brood lines differ. Pink and sockeye need less evidence."""
    if population.cyclic is not None:
        return population.cyclic
    counted = np.bincount(years % generation)
    lines = int((counted > 0).sum())
    if lines < 2 or counted[counted > 0].min() < _CYCLES:
        return False
    levels, species = line_levels(years, logs, generation), fold(population.species)
    if "pink" in species and np.ptp(levels) >= np.log(_PINK_DOMINANCE):
        return True
    between, within = levels.var(), scatter_within_lines(years, logs, generation) ** 2
    within = max(within, 1e-12)  # so that rounding makes no cycle of an exact trend
    if between <= within:
        return False
    if "sockeye" in species and np.ptp(levels) >= np.log(_SOCKEYE_DOMINANCE):
        return True
    freedom = years.size - lines - 1
    return bool(fdtrc(lines - 1, freedom, between / within * freedom / (lines - 1)) < _SIGNIFICANT)
