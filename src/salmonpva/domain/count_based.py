"""The settings and parameters of count-based analyses."""

from dataclasses import dataclass
from typing import Literal

from salmonpva.base.arrays import Floats

FEWEST_COUNTS = 8


@dataclass(frozen=True)
class GrowthOptions:
    estimator: Literal["state_space", "dennis", "given"]
    growth: tuple[float, float] | None  # mean and sd of the yearly change in ln N, where given
    uncertainty: bool
    draws: int
    replicates: int


@dataclass(frozen=True)
class Walk:
    """Draws of a random walk in ln N, and of where it stands now."""

    mean: Floats
    sd: Floats
    log_start: Floats


@dataclass(frozen=True)
class WalkFuture:
    start: Literal["recent"] | float
