"""The length of a generation, and counts as the agencies' rules take them."""

from typing import Any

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
_CYCLES = 3  # the fewest counts of each brood line that can show whether a run is cyclic
_SOCKEYE_DOMINANCE, _PINK_DOMINANCE = 5, 2  # the strongest line ÷ the weakest
_SIGNIFICANT = 0.001  # strict, because every year of every population is tested


def generation_of(population: Population) -> tuple[int, str]:
    """Return the generation length in years, and its source: stated, ages or assumed."""
    if known := population.known_generation:
        return known, "stated" if population.generation else "ages"
    if (lines := brood_lines(population)).empty:
        return lines.period, "assumed"
    species = fold(population.species)
    return next((n for name, n in _USUAL.items() if name in species), _OTHERS), "assumed"


def logs_of(fish: Floats) -> Floats:
    return np.log(np.maximum(fish, UNSEEN))


def with_fish(population: Population) -> Flags:
    """Flag every year except those of an empty brood line after it last had fish."""
    counts = population.counts
    living = brood_lines(population).living(counts.years)
    had = ~living & (np.fmax(counts.natural, counts.total) > 0)
    return living | (counts.years <= counts.years[had].max(initial=0))


def regress(years: Ints, logs: Floats, cycle: int = 1) -> Any:
    """statsmodels' least-squares results for `logs` on the year. Parameter 0 is the slope.

    Each brood line of the cycle has its own intercept.
    """
    # Reports import this module too, and should not have to wait for statsmodels.
    from statsmodels.regression.linear_model import OLS

    _, first, line = np.unique(years % cycle, return_index=True, return_inverse=True)
    design = np.column_stack([years - years.mean(), np.eye(first.size)[line]])
    # Measured from each line's first count, steady counts have a slope of exactly 0.
    return OLS(logs - logs[first][line], design, hasconst=True).fit()


def line_levels(years: Ints, logs: Floats, cycle: int) -> tuple[Floats, float]:
    """The detrended mean logarithm of each count's brood line, and the sd of the residuals."""
    if np.bincount(years % cycle).max() < 2:  # a slope needs a line with two counts
        return logs, 0.0
    fit = regress(years, logs, cycle)
    return logs - fit.resid - fit.params[0] * (years - years[0]), float(fit.resid.std())


def is_cyclic(population: Population, years: Ints, logs: Floats, generation: int) -> bool:
    """Whether the run is cyclic, as stated or by an F test. Pink and sockeye need less evidence."""
    from scipy import stats

    if population.cyclic is not None:
        return population.cyclic
    counted = np.bincount(years % generation)
    lines = int((counted > 0).sum())
    if lines < 2 or counted[counted > 0].min() < _CYCLES:
        return False
    (levels, scatter), species = line_levels(years, logs, generation), fold(population.species)
    if "pink" in species and np.ptp(levels) >= np.log(_PINK_DOMINANCE):
        return True
    # The floor keeps rounding errors from making a cycle of an exact trend.
    between, within = levels.var(), max(scatter**2, 1e-12)
    if between <= within:
        return False
    if "sockeye" in species and np.ptp(levels) >= np.log(_SOCKEYE_DOMINANCE):
        return True
    freedom = years.size - lines - 1
    f_ratio = (between / (lines - 1)) / (within / freedom)
    return bool(stats.f.sf(f_ratio, lines - 1, freedom) < _SIGNIFICANT)
