"""Random numbers that mix a group's common component with a population's own.

Their marginal distributions are unchanged, and so are each population's risks.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.engine.paths.random_streams import RandomStreams


@dataclass(kw_only=True)
class CorrelatedStreams(RandomStreams):
    """One member's random numbers in one block, mixed with those of its group."""

    group: RandomStreams
    correlation: Floats  # for each path
    behind: int  # the years from its last count to the group's
    # For a purpose, another of the group's streams to follow, and how many years later.
    follows: dict[str, tuple[str, int]] = field(default_factory=dict)
    _mixed: dict[tuple[str, bool], Floats] = field(default_factory=dict)

    def _common(self, draw: Callable[..., Any], purpose: str, years: int, past: bool) -> Any:
        """Return the group's numbers, aligned to this population's calendar years."""
        purpose, lag = self.follows.get(purpose, (purpose, 0))
        purpose, behind = f"shared {purpose}", self.behind + lag
        if past:
            return draw(purpose, behind + years, True)[behind:]
        later = draw(purpose, years)
        if not behind:
            return later
        return np.concatenate([draw(purpose, behind, True)[::-1], later])[:years]

    def mix(self, common: Floats, own: Floats) -> Floats:
        mixed = common * np.sqrt(self.correlation)
        mixed += own * np.sqrt(1 - self.correlation)
        return mixed

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        if (found := self._mixed.get((purpose, past))) is None or len(found) < years:
            common = self._common(self.group.normal, purpose, years, past)
            found = self._mixed[purpose, past] = self.mix(
                common, super().normal(purpose, years, past)
            )
        return found[:years]

    def bits(self, purpose: str, years: int, past: bool = False) -> Ints:
        """Discrete draws cannot be mixed, so a path uses the group's with probability √ρ."""
        joins = super().bits("follows the group", 1) < np.sqrt(self.correlation) * 2**16
        common = self._common(self.group.bits, purpose, years, past)
        return np.where(joins, common, super().bits(purpose, years, past))

    def draw_scores(self) -> Floats:
        """Return correlated normal scores, whose ranks choose each path's parameter draw."""
        return self.mix(self.group.normal("shared draws", 1), super().normal("draws", 1))[0]


class DeterministicStreams(RandomStreams):
    """Streams with no process error: normals are 0, and all paths share discrete draws."""

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        return np.zeros_like(super().normal(purpose, years, past))

    def bits(self, purpose: str, years: int, past: bool = False) -> Ints:
        bits = super().bits(purpose, years, past)
        return np.broadcast_to(bits[:, :1], bits.shape)
