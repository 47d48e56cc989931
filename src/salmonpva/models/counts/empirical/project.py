"""Project each component of the empirical model from its current state."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.lasting_trend import accumulated
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.paths.tally import Paths
from salmonpva.models.counts.empirical.process import LONGEST_CYCLE, Draws
from salmonpva.models.counts.walk import WalkSettings


def project(draws: Draws, settings: WalkSettings, years: int, block: Block) -> Paths:
    fish = block.keep("fish", _fish, draws, years, block)
    if settings.start == "recent":
        return Paths(fish)
    # A stated start takes the place of the present count of an ordinary year.
    present = np.median(draws.fish(draws.level + draws.decades))
    return Paths(fish * np.float32(settings.start / present))


def _fish(draws: Draws, years: int, block: Block) -> Floats:
    def shocks(purpose: str, sd: Floats, kept: Floats | float = 0) -> Floats:
        return block.normal(purpose, years) * block.each_path(sd * np.sqrt(1 - kept**2))

    logs, steps = shocks("noise", draws.noise_sd), shocks("growth", draws.wander_sd)
    turns = shocks("decades", draws.decades_sd, draws.decades_kept)
    line = np.vstack(
        [*map(block.each_path, draws.line), shocks("line", draws.line_sd, draws.line_kept)]
    )
    level, decades = block.each_path(draws.level), block.each_path(draws.decades)
    kept, line_kept = block.each_path(draws.decades_kept), block.each_path(draws.line_kept)
    parents = (LONGEST_CYCLE - draws.cycle[block.draw]) * block.width + np.arange(block.width)
    for year in range(years):
        level += steps[year]
        decades = kept * decades + turns[year]
        line[LONGEST_CYCLE + year] += line_kept * line[year:].take(parents)
        logs[year] += level + decades
    logs += line[LONGEST_CYCLE:]
    logs[~np.resize(draws.living, years)] = -np.inf
    # The trend multiplies the counts. Applied before removing the offset, a decline would speed up.
    trend = accumulated(block.each_path(draws.trend), np.arange(1.0, years + 1))
    return draws.fish(logs) * np.exp(trend, out=trend)
