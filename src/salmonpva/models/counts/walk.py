"""A random walk with drift in the logarithm of spawners."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.analysis import Settings
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.paths.tally import Paths

FEWEST_COUNTS = 8


@dataclass(frozen=True)
class GrowthOptions:
    estimator: Literal["state_space", "dennis", "given"]
    growth: tuple[float, float] | None  # mean and sd of the yearly change in ln N, where given
    uncertainty: bool
    draws: int
    replicates: int

    @property
    def needed(self) -> tuple[int, int]:
        """The fewest counts, and the fewest counts above zero, that the fit needs."""
        return (1, 0) if self.growth else (FEWEST_COUNTS, FEWEST_COUNTS)


@dataclass(frozen=True)
class Walk:
    """Draws of the drift, the sd and the current state of a random walk in ln N."""

    mean: Floats
    sd: Floats
    log_start: Floats
    living: tuple[bool, ...] = (True,)  # the years of a cycle that have a brood line


@dataclass(frozen=True)
class WalkSettings(Settings):
    start: Literal["recent"] | float


GREATEST_LOG = 50  # nothing limits growth here; this only keeps the numbers finite


def project(walk: Walk, settings: WalkSettings, years: int, block: Block) -> Paths:
    start = (
        block.each_path(np.exp(walk.log_start))
        if settings.start == "recent"
        else float(settings.start)
    )
    return Paths(block.keep("growth", _growth, walk, years, block) * start)


def _growth(walk: Walk, years: int, block: Block) -> Floats:
    logs = block.normal("deviations", years) * block.each_path(walk.sd)
    logs += block.each_path(walk.mean)
    for year in range(1, years):
        logs[year] += logs[year - 1]
    logs[~np.resize(walk.living, years)] = -np.inf
    return np.exp(np.minimum(logs, GREATEST_LOG, out=logs), out=logs)
