"""The simulation stage. A chunk is one job's share of a population's blocks of paths."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import keep_freed_memory
from salmonpva.engine.analysis import Analysis, Assessment, Ensemble, Fitted
from salmonpva.engine.paths.random_streams import BLOCK, Block, RandomStreams
from salmonpva.engine.paths.tally import Paths, Tally, add_by_key, tally

# Risk is counted on every path. Percentiles and means need far fewer, and cost more for each.
DETAILED_PATHS = 20_000

Tallies: TypeAlias = dict[tuple[int, str], Tally]  # by the ensemble's index and the scenario


def chunk_count(assessment: Assessment, chunk_paths: int) -> int:
    paths = [analysis.paths for analysis in assessment.analyses]
    if not paths:
        return 0
    return max(
        1, min(round(sum(paths) / chunk_paths), math.ceil(max(paths) / BLOCK), limits.CHUNKS)
    )


def model_of(analysis: Analysis) -> Callable[[Any, Any, int, Block], Paths]:
    """Return the analysis's `project` function, with the allocator tuned for repeated calls."""
    keep_freed_memory()
    return analysis.model.project.load().project


def first_replicates(ensemble: Ensemble, paths: int) -> int:
    """Round `paths` up to whole replicates of every draw, within the ensemble's total."""
    return min(ensemble.paths, math.ceil(paths / ensemble.draws) * ensemble.draws)


def block_of(
    ensemble: Ensemble, streams: RandomStreams, paths: int, detailed: int = 0
) -> Block | None:
    """Return the part of an ensemble's first `paths` that lies in this block, or None."""
    first = streams.block * BLOCK
    numbers = np.arange(first, min(first + BLOCK, paths))
    if not numbers.size:
        return None
    return Block(streams, numbers % ensemble.draws, int((numbers < detailed).sum()))


def simulate_chunk(fitted: Fitted, chunk: int, chunks: int) -> Tallies:
    """Project this chunk's blocks for every ensemble and scenario, and tally the results."""
    assessment, totals = fitted.assessment, Tallies()
    analyses = {analysis.name: analysis for analysis in assessment.analyses}
    blocks = math.ceil(max((ensemble.paths for ensemble in fitted.ensembles), default=0) / BLOCK)
    for number in range(chunk, blocks, chunks):
        streams = RandomStreams(assessment.seed, assessment.population.name, number)
        for place, ensemble in enumerate(fitted.ensembles):
            if block := block_of(
                ensemble, streams, ensemble.paths, first_replicates(ensemble, DETAILED_PATHS)
            ):
                project = model_of(analyses[ensemble.analysis])
                for scenario in analyses[ensemble.analysis].scenarios:
                    paths = project(ensemble.inputs, scenario.settings, scenario.years, block)
                    counted, key = tally(paths, ensemble, scenario, block), (place, scenario.name)
                    del paths  # a long life cycle's are too large to hold beside the next ones
                    add_by_key(totals, [(key, counted)])
    return totals
