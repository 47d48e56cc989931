"""A projection's initial conditions: recent spawners, and the maturation schedule."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.notes import Note, each_year
from salmonpva.data.population import Ages
from salmonpva.data.runs import Runs
from salmonpva.models.spawner_recruit.stock import Returns

_FEWEST_BROODS = 3


def recent_spawners(runs: Runs, rrs: float, seeded: int, notes: list[Note]) -> Floats:
    """Return effective spawners in the last `seeded` years, interpolating gaps on ln(1 + S)."""
    years, spawners = runs.counts.years, runs.effective_spawners(rrs)
    wanted = np.arange(years[-1] - seeded, years[-1]) + 1
    known, living = np.isfinite(spawners) & runs.lines.living(years), runs.lines.living(wanted)
    recent = at_years(years, spawners, wanted)
    between = np.expm1(np.interp(wanted, years[known], np.log1p(spawners[known])))
    message = "There is no count. To start the projection, it is taken from the nearest counts."
    notes += each_year("warning", message, wanted[np.isnan(recent) & living], "escapement")
    notes += [n for n in runs.assumed if n.table == "escapement" and n.year in wanted]
    return np.where(living, np.where(np.isnan(recent), between, recent), 0)


def returns_of(runs: Runs) -> Returns:
    ages = runs.ages
    if runs.maturation is not None:
        return Returns(ages.shares if ages.years.size else runs.maturation[None], runs.maturation)
    return Returns(ages.shares, _maturation(runs, ages) if ages.years.size else None)


def _maturation(runs: Runs, ages: Ages) -> Floats | None:
    """The shares of a brood that return at each age, from the broods whose every return was aged.

    A return year's shares will not do, since they mix broods of different sizes.
    """
    years, seen = runs.counts.years, np.flatnonzero(ages.shares.any(axis=0))
    aged = runs.run[:, None] * at_years(ages.years, ages.shares, years)
    aged[runs.run == 0] = 0
    returns = np.column_stack(
        [at_years(years, aged[:, age], years - seen[0] + age) for age in seen]
    )
    whole = returns[returns.sum(axis=1) > 0]
    if len(whole) < _FEWEST_BROODS:
        return None
    shares = np.zeros(ages.shares.shape[1])
    shares[seen] = whole.sum(axis=0) / whole.sum()
    return shares
