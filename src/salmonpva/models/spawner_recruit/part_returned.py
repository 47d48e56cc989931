"""Detect incomplete broods at the end of a brood table that gives no recruits by age."""

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.names import fold
from salmonpva.models.spawner_recruit.stock import COMPLETE

# Default age compositions, used only to detect incomplete broods where there are no age data.
_TYPICAL_AGES = {
    "pink": {2: 1.0},
    "coho": {2: 0.05, 3: 0.85, 4: 0.1},
    "chinook": {2: 0.02, 3: 0.1, 4: 0.28, 5: 0.4, 6: 0.2},
    "": {3: 0.05, 4: 0.45, 5: 0.42, 6: 0.08},
}
# The likelihood ratio needed to call totals incomplete. A table that goes on to list broods with no
# recruits is one that runs up to the present, so it takes less.
_EVIDENCE, _EVIDENCE_IF_UP_TO_DATE = 20, 3
_FEWEST_EARLIER = 4
_LEAST_SD = 0.3  # of ln recruits per spawner


def typical_shares(species: str) -> Floats:
    ages = next(shares for name, shares in _TYPICAL_AGES.items() if name in fold(species))
    return np.array([ages.get(age, 0.0) for age in range(max(ages) + 1)])


def returned_by(last_return: int, years: Ints, shares: Floats) -> Floats:
    """The share of each brood that is back by the end of that year."""
    return np.cumsum(shares)[np.clip(last_return - years, 0, shares.size - 1)]


def part_returned(
    years: Ints, spawners: Floats, total: Floats, shares: Floats, ages_known: bool
) -> Flags:
    """Flag the incomplete broods, by inferring the last return year that the table includes.

    It is no earlier than the last count. If the ages are known, and the table lists every brood too
    young to have returned, it is that year. Otherwise each possible year predicts how far short
    the last totals fall, and the totals themselves decide. A real collapse is left in, wherever
    later counts show that its fish had time to return.
    """
    stated = np.isfinite(total)
    if not (total > 0).any():
        return np.zeros(years.shape, bool)
    newest, youngest = int(years[total > 0][-1]), int(np.flatnonzero(shares)[0])
    if ages_known and years[-1] >= years[stated][-1] + youngest:
        return stated & (returned_by(int(years[-1]), years, shares) < COMPLETE)

    ends = range(max(int(years[-1]), newest + youngest), newest + shares.size - 1)
    doubtful = returned_by(ends.start, years, shares) < COMPLETE
    usable = (spawners > 0) & (total > 0)
    earlier, late = usable & ~doubtful, usable & doubtful
    if earlier.sum() < _FEWEST_EARLIER or not late.any():
        return np.zeros(years.shape, bool)
    # Residuals about a power curve, which holds both a constant R/S and a constant R.
    slope = np.clip(_slope(np.log(spawners[earlier]), np.log(total[earlier])), 0, 1)
    left = np.log(total[usable]) - slope * np.log(spawners[usable])
    before = left[earlier[usable]]
    residuals, sd = left[late[usable]] - before.mean(), max(before.std(ddof=1), _LEAST_SD)

    def log_likelihood(returned: Floats) -> float:
        # The smaller the share that is back, the less sure its size.
        variance = sd**2 + np.log(returned) ** 2 / 4
        return float(-((residuals - np.log(returned)) ** 2 / variance + np.log(variance)).sum() / 2)

    each = {end: log_likelihood(returned_by(end, years[late], shares)) for end in ends}
    best = max(each, key=each.__getitem__)
    needed = _EVIDENCE_IF_UP_TO_DATE if years[-1] > newest else _EVIDENCE
    if each[best] - log_likelihood(np.ones(residuals.size)) < np.log(needed):
        return np.zeros(years.shape, bool)
    return stated & (returned_by(best, years, shares) < COMPLETE)


def _slope(x: Floats, y: Floats) -> float:
    centred = x - x.mean()
    return float(centred @ y / max(centred @ centred, 1e-12))
