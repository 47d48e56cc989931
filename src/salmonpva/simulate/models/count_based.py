"""A random walk with drift in the logarithm of spawners."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.domain.count_based import Walk, WalkFuture
from salmonpva.simulate.chance import Block
from salmonpva.simulate.tally import Paths

_GREATEST_LOG = 50  # nothing limits growth here; this only keeps the numbers finite


def project(walk: Walk, future: WalkFuture, years: int, block: Block) -> Paths:
    def growth() -> Floats:
        logs = block.normal("growth", years) * block.each_path(walk.sd)
        logs += block.each_path(walk.mean)
        for year in range(1, years):
            logs[year] += logs[year - 1]
        return np.exp(np.minimum(logs, _GREATEST_LOG, out=logs), out=logs)

    start = (
        block.each_path(np.exp(walk.log_start)) if future.start == "recent" else float(future.start)
    )
    return Paths(block.keep("growth", years, growth) * start)
