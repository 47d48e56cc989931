"""Project a group's populations together, with correlated process error and parameters."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.engine.analysis import Analysis, Ensemble, Scenario
from salmonpva.engine.joint.correlated_streams import CorrelatedStreams, DeterministicStreams
from salmonpva.engine.joint.correlation import Correlation
from salmonpva.engine.paths.chunks import model_of
from salmonpva.engine.paths.random_streams import BLOCK, Block, RandomStreams

_OUTLOOK_YEARS = 20
_BY_BROOD = ("deviations", "drift")  # the streams whose years are those of spawning, not of return


@dataclass(frozen=True)
class Member:
    """One population under one analysis and rrs."""

    name: str
    seed: int
    analysis: Analysis
    ensembles: list[Ensemble]  # one for each curve
    only: Scenario | None = None  # if set, it is used whichever scenario is asked for

    @property
    def last_year(self) -> int:
        return self.ensembles[0].last_year

    def scenario(self, name: str) -> Scenario:
        """Return the named scenario, or its first if only other populations have that one."""
        scenarios = self.analysis.scenarios
        return self.only or next((each for each in scenarios if each.name == name), scenarios[0])

    @cached_property
    def _ranked(self) -> tuple[Ints, Ints, Floats]:
        """Return each draw's curve, index and cumulative weight, from the least optimistic on.

        Draws are ranked by mean log spawners in a deterministic projection. Neighbours were fitted
        to the same years, so their estimation errors are correlated, and they are given similar
        ranks.
        """
        project, settings = model_of(self.analysis), self.analysis.scenarios[0].settings
        deterministic = DeterministicStreams(self.seed, self.name, 0)
        outlook = [
            np.log1p(project(ensemble.inputs, settings, _OUTLOOK_YEARS, block).spawners).mean(
                axis=0
            )
            for ensemble in self.ensembles
            for first in range(0, ensemble.draws, BLOCK)
            for block in [
                Block(deterministic, np.arange(first, min(first + BLOCK, ensemble.draws)), 0)
            ]
        ]
        order = np.argsort(np.concatenate(outlook), kind="stable")
        sizes = np.array([ensemble.draws for ensemble in self.ensembles])
        curves = np.repeat(np.arange(sizes.size), sizes)[order]
        draws = np.concatenate([np.arange(size) for size in sizes])[order]
        return curves, draws, (1 / sizes[curves]).cumsum() / sizes.size

    def blocks(self, streams: CorrelatedStreams, blocks: int) -> list[Block]:
        """Assign this block's paths to curves and draws, in proportion to the draws' weights."""
        curves, draws, weights = self._ranked
        ranks = np.argsort(np.argsort(streams.draw_scores(), kind="stable"))
        levels = (ranks + (streams.block + 0.5) / blocks) / BLOCK
        chosen = np.minimum(np.searchsorted(weights, levels), weights.size - 1)
        each = [np.flatnonzero(curves[chosen] == curve) for curve in range(len(self.ensembles))]
        return [
            Block(streams, draws[chosen[paths]], 0, paths if len(each) > 1 else None)
            for paths in each
        ]


def blocks_for(members: Sequence[Member]) -> int:
    """Return blocks for about an eighth of the paths, which roughly triples the standard error."""
    paths = max(sum(ensemble.paths for ensemble in member.ensembles) for member in members)
    return min(max(2, round(paths / 8 / BLOCK)), math.ceil(1e6 / BLOCK))


def _follows(member: Member, members: Sequence[Member]) -> dict[str, tuple[str, int]]:
    """Map a count model's streams to the brood models', lagged by the mean age at return."""
    ages = [s.age for each in members if (s := each.analysis.sharing) and s.age is not None]
    if not ages or not member.analysis.sharing:
        return {}
    lag = round(float(np.mean(ages)))
    pairs = member.analysis.sharing.counterparts
    return {own: (theirs, lag * (theirs in _BY_BROOD)) for own, theirs in pairs}


def trajectories(
    group: str,
    members: Sequence[Member],
    correlations: Mapping[str, Correlation],
    scenarios: Sequence[str],
    number: int,
    blocks: int,
) -> Iterator[tuple[Member, str, Floats]]:
    """One block of each member's spawners under each scenario: years × paths.

    A member's years run from its own last count to the group's horizon. Each path has its own
    correlation, so that its uncertainty is carried into the risk. `correlations` are by
    analysis, and a path takes the same quantile of each.
    """
    shared = RandomStreams(members[0].seed, group, number)
    levels = (shared.generator("shared correlation").permutation(BLOCK) + 0.5) / BLOCK
    last_year = max(member.last_year for member in members)
    for member in members:
        behind = last_year - member.last_year if member.last_year else 0
        each_path = correlations[member.analysis.name].quantiles(levels).astype(np.float32)
        own, follows = (member.seed, member.name, number), _follows(member, members)
        streams = CorrelatedStreams(
            *own, group=shared, correlation=each_path, behind=behind, follows=follows
        )
        project, curves = model_of(member.analysis), member.blocks(streams, blocks)
        for name in scenarios:
            scenario = member.scenario(name)
            each = [
                project(ensemble.inputs, scenario.settings, scenario.years + behind, block).spawners
                for ensemble, block in zip(member.ensembles, curves, strict=True)
            ]
            if len(each) > 1:
                order = np.argsort(np.concatenate([block.columns for block in curves]))
                each = [np.hstack(each).take(order, axis=1)]
            yield member, name, each[0]
