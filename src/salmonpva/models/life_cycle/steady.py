"""A life cycle without noise: its typical rates, and the one curve that its stages amount to."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.models.life_cycle.cycle import (
    SPAWNERS,
    Cycle,
    CycleFuture,
    Estimated,
    Resampled,
    Stage,
    Stated,
)
from salmonpva.models.life_cycle.stages import Rates, River, Year, live

FEW_EGGS = 1e-9  # too few to feel any capacity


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
            _typical(stage.survival, stage),
            np.array([stage.capacity if fitted is None else np.median(fitted)]),
            np.ones(1),
            stage.timing.mean(axis=0)[:, None],
            np.reshape(list(stage.routes.values()), (-1, 2, stage.classes, 1)),
            _typical(stage.eggs, stage),
            _typical(stage.repeat, stage),
        )
    return rates


def returns(cycle: Cycle, rates: Year, eggs: Floats) -> tuple[Floats, Floats]:
    """The yearly spawners, and the eggs that they lay, if the river always gets `eggs`."""
    river = River(replace(cycle, hatchery=None), eggs.size)
    # Each stage is steady once all that compete in it come of steady years themselves.
    for _ in range(8 * cycle.span + 1 if any(s.yearly for s in cycle.stages) else cycle.span + 1):
        counts = river.step(rates, eggs=eggs)
    return counts[SPAWNERS][0], river.eggs


def eggs_per_spawner(cycle: Cycle) -> float:
    """Where fish are few. It counts the eggs of any other stage that spawns."""
    spawners, laid = returns(cycle, typical_rates(cycle), np.array([FEW_EGGS]))
    if spawners[0] > 0:
        return float(laid[0] / spawners[0])
    return float(cycle.female_share * _typical(cycle[SPAWNERS].eggs, cycle[SPAWNERS]).mean())


def without_noise(
    cycle: Cycle, future: CycleFuture, years: int, rates: Year, paths: int = 1
) -> dict[str, Floats]:
    past_eggs = np.array([future.start * eggs_per_spawner(cycle)])
    return live(cycle, future, years, lambda _: rates, past_eggs, paths)
