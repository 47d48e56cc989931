"""The length of a generation, and counts as the agencies' rules take them."""

import numpy as np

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
_CYCLES, _DOMINANCE = 3, 5  # cycles needed to tell, and the strongest line ÷ the weakest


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


def is_cyclic(population: Population, years: Ints, logs: Floats, generation: int) -> bool:
    """As stated; or else sockeye whose lines differ greatly, and make most of the variation."""
    if population.cyclic is not None or "sockeye" not in fold(population.species):
        return bool(population.cyclic)
    lines = years % generation
    if generation < 2 or np.bincount(lines, minlength=generation).min() < _CYCLES:
        return False
    left = logs - regress(years, logs, generation)[0] * (years - years[0])
    levels = np.bincount(lines, left) / np.bincount(lines)
    return bool(np.ptp(levels) >= np.log(_DOMINANCE) and levels[lines].var() > left.var() / 2)
