"""The eggs and broodstock that go with the spawners of the years before a projection."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.models.life_cycle.cycle import SPAWNERS, Cycle, CycleSettings, Hatchery
from salmonpva.models.life_cycle.returning import collects_adults
from salmonpva.models.life_cycle.stages import Brood, Year, live
from salmonpva.models.life_cycle.steady import eggs_per_spawner, settled, typical_rates

_PASSED = np.geomspace(1e-6, 1e6, 1000)  # trial numbers left after collection, per spawner
_ROUNDS = 30


def past_brood(cycle: Cycle, spawners: float) -> Brood:
    """Find the eggs and broodstock for `spawners`, iterating as hatchery returns affect both."""
    eggs = spawners * eggs_per_spawner(cycle)
    if not (spawners and (hatchery := cycle.hatchery) and hatchery.broodstock):
        return Brood(eggs)
    rates, brood = typical_rates(cycle), Brood(eggs, hatchery.broodstock)
    for _ in range(_ROUNDS):
        last = brood
        broodstock, share = _implied(cycle, hatchery, rates, spawners, last)
        brood = Brood(eggs * (1 - share + hatchery.rrs * share), broodstock)
        steady_eggs = np.isclose(brood.eggs, last.eggs, rtol=1e-6, atol=0)
        if steady_eggs and np.isclose(broodstock, last.broodstock, rtol=1e-6, atol=0):
            break
    return brood


def _implied(
    cycle: Cycle, hatchery: Hatchery, rates: Year, spawners: float, brood: Brood
) -> tuple[float, float]:
    """The broodstock, and hatchery fish's share of the spawners, after years of this brood."""
    tried = spawners * _PASSED if collects_adults(cycle) else None
    counts, _ = settled(cycle, rates, Brood(brood.eggs, brood.broodstock, tried))
    total = counts[SPAWNERS].sum(axis=0)
    shares = counts[SPAWNERS][1] / np.maximum(total, 1e-300)
    if tried is None:
        most = hatchery.max_share * counts[hatchery.collects].sum()
        return min(hatchery.broodstock, most), shares[0]
    passed = spawners
    if total.all():
        # On a Beverton-Holt curve, 1 / survivors is linear in 1 / entrants.
        passed = 1 / np.interp(1 / spawners, 1 / total[::-1], 1 / tried[::-1])
    most = passed * hatchery.max_share / max(1 - hatchery.max_share, 1e-100)
    return min(hatchery.broodstock, most), float(np.interp(passed, tried, shares))


def without_noise(
    cycle: Cycle, settings: CycleSettings, years: int, rates: Year, paths: int = 1
) -> dict[str, Floats]:
    return live(cycle, settings, years, lambda _: rates, past_brood(cycle, settings.start), paths)
