"""How large a life cycle's simulation is."""

from salmonpva.engine.analysis import Extent
from salmonpva.models.life_cycle.cycle import Cycle, Stage, Stated


def extent_of(cycle: Cycle, draws: int) -> Extent:
    # With a hatchery, each stage is kept for both origins and for their sum.
    series = len(cycle.stages) * (3 if cycle.hatchery else 1)
    return Extent((draws,), series, series + sum(map(_varying_rates, cycle.stages)))


def _varying_rates(stage: Stage) -> int:
    """How many numbers are drawn for the stage in each year of each path."""
    count = stage.timing.shape[1] if len(stage.timing) > 1 else 0
    for rate in (stage.survival, stage.eggs, stage.repeat):
        if isinstance(rate, Stated):
            count += rate.mean.size if rate.sd.any() else 0
        elif rate is not None:
            count += 1
    return count
