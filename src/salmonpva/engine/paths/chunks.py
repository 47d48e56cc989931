"""The simulation stage: one share of a population's blocks, for all its runs and scenarios."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import keep_freed_memory
from salmonpva.engine.analysis import Analysis, Assessment, Fitted, Run
from salmonpva.engine.paths.chance import BLOCK, Block, Chance
from salmonpva.engine.paths.tally import Paths, Tally, add_by_key, tally

# Risk is counted on every path. Percentiles and means need far fewer, and cost more for each.
DETAILED_PATHS = 20_000

Tallies: TypeAlias = dict[tuple[int, str], Tally]  # by the run's place, and the scenario


def chunk_count(assessment: Assessment, chunk_paths: int) -> int:
    paths = [analysis.paths for analysis in assessment.analyses]
    if not paths:
        return 0
    return max(
        1, min(round(sum(paths) / chunk_paths), math.ceil(max(paths) / BLOCK), limits.CHUNKS)
    )


def model_of(analysis: Analysis) -> Callable[[Any, Any, int, Block], Paths]:
    """The analysis's projection, with the process made ready to run it many times."""
    keep_freed_memory()
    return analysis.model.project.load().project


def first_replicates(run: Run, paths: int) -> int:
    """At least this many paths where the run has them, and as many of each draw."""
    return min(run.paths, math.ceil(paths / run.draws) * run.draws)


def block_of(run: Run, chance: Chance, paths: int, detailed: int = 0) -> Block | None:
    """The part of a run's first `paths` that falls in this block, if any does."""
    first = chance.block * BLOCK
    numbers = np.arange(first, min(first + BLOCK, paths))
    if not numbers.size:
        return None
    return Block(chance, numbers % run.draws, int((numbers < detailed).sum()))


def simulate_chunk(fitted: Fitted, chunk: int, chunks: int) -> Tallies:
    assessment, totals = fitted.assessment, Tallies()
    analyses = {analysis.name: analysis for analysis in assessment.analyses}
    blocks = math.ceil(max((run.paths for run in fitted.runs), default=0) / BLOCK)
    for number in range(chunk, blocks, chunks):
        chance = Chance(assessment.seed, assessment.population.name, number)
        for place, run in enumerate(fitted.runs):
            if block := block_of(run, chance, run.paths, first_replicates(run, DETAILED_PATHS)):
                project = model_of(analyses[run.analysis])
                for scenario in analyses[run.analysis].scenarios:
                    paths = project(run.inputs, scenario.settings, scenario.years, block)
                    counted, key = tally(paths, run, scenario, block), (place, scenario.name)
                    del paths  # a long life cycle's are too large to hold beside the next ones
                    add_by_key(totals, [(key, counted)])
    return totals
