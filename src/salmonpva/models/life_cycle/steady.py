"""The deterministic life cycle: its typical rates, and its equivalent spawner-recruit curve."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.models.life_cycle.cycle import (
    SPAWNERS,
    Cycle,
    Estimated,
    Resampled,
    Stage,
    Stated,
)
from salmonpva.models.life_cycle.stages import Brood, Rates, River, Year, warm_up

FEW_EGGS = 1e-9  # so few that density dependence is negligible


def each_class(listed: Floats, stage: Stage) -> Floats:
    """Values by year of age, with the last repeated for any later years."""
    return listed[np.minimum(np.arange(stage.classes), len(listed) - 1)]


def _typical(rate: object, stage: Stage) -> Floats:
    values: Floats = np.zeros(1)
    if isinstance(rate, Stated):
        values = rate.mean
    elif isinstance(rate, Resampled):
        values = rate.values.mean(keepdims=True)
    elif isinstance(rate, Estimated):
        values = np.median(rate.survival, keepdims=True)
    return each_class(values, stage)[:, None]


def typical_rates(cycle: Cycle) -> Year:
    """Means of what varies from year to year, and medians of what is estimated."""
    rates = {}
    for stage in cycle.stages:
        fitted = stage.survival.capacity if isinstance(stage.survival, Estimated) else None
        rates[stage.name] = Rates(
            survival=_typical(stage.survival, stage),
            capacity=np.array([stage.capacity if fitted is None else np.median(fitted)]),
            process_error=np.ones(1),
            timing=stage.timing.mean(axis=0)[:, None],
            routes=np.reshape(list(stage.routes.values()), (-1, 2, stage.classes, 1)),
            eggs=_typical(stage.eggs, stage),
            repeat=_typical(stage.repeat, stage),
        )
    return rates


def settled(cycle: Cycle, rates: Year, brood: Brood) -> tuple[dict[str, Floats], Floats]:
    """Each stage's yearly abundance, and the eggs laid, if every year has this brood."""
    river = River(cycle, np.size(brood.eggs if brood.passed is None else brood.passed))
    # A stage reaches its steady state only after all the broods that compete in it have.
    for _ in range(warm_up(cycle) * (3 if any(s.yearly for s in cycle.stages) else 1) + 1):
        counts = river.step(rates, cycle.hatchery, brood)
    return counts, river.eggs


def returns(cycle: Cycle, rates: Year, eggs: Floats) -> tuple[Floats, Floats]:
    """The yearly spawners, and the eggs that they lay, if the river always gets `eggs`."""
    # The hatchery is closed and not removed, since fish return at the same point without it.
    closed = cycle.hatchery and replace(cycle.hatchery, broodstock=0)
    counts, laid = settled(replace(cycle, hatchery=closed), rates, Brood(eggs))
    return counts[SPAWNERS][0], laid


def eggs_per_spawner(cycle: Cycle) -> float:
    """Return eggs per spawner at low density, including the eggs of other spawning stages."""
    spawners, laid = returns(cycle, typical_rates(cycle), np.array([FEW_EGGS]))
    if spawners[0] > 0:
        return float(laid[0] / spawners[0])
    return float(cycle.female_share * _typical(cycle[SPAWNERS].eggs, cycle[SPAWNERS]).mean())
