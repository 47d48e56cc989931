"""Add up each year's run from the broods that return in it."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.paths.chance import Block

# From all the broods' recruits, the runs of up to `youngest` years, perhaps into a given array.
Returning: TypeAlias = Callable[[Floats, slice, Floats | None], Floats]


def returning(shares: Floats, youngest: int, years: int, block: Block) -> Returning:
    """`shares` has a column for each age from 0. Of several rows, each brood draws one."""
    table = np.ascontiguousarray(shares[:, youngest:].T[::-1], np.float32)  # the oldest first
    ages, seeded = len(table), shares.shape[1] - 1
    if len(shares) == 1:
        band = np.zeros((youngest, ages + youngest - 1), np.float32)
        for year, row in enumerate(band):
            row[year : year + ages] = table[:, 0]

        def alike(recruits: Floats, now: slice, out: Floats | None) -> Floats:
            broods = recruits[now.start : now.stop + ages - 1]
            return np.matmul(band[: now.stop - now.start, : len(broods)], broods, out=out)

        return alike

    past, future = (
        block.pick("ages", seeded, len(shares), past=True),
        block.pick("ages", years, len(shares)),
    )
    picks = np.concatenate([past[::-1], future], dtype=np.intp)
    drawn = np.empty((ages, years, block.width), np.float32)
    for place, column in enumerate(table):
        # Every pick is in range; "wrap" is only the quickest mode.
        column.take(picks[place : place + years], out=drawn[place], mode="wrap")

    def each(recruits: Floats, now: slice, out: Floats | None) -> Floats:
        broods = recruits[now.start : now.stop + ages - 1]
        out = np.multiply(drawn[0, now], broods[: now.stop - now.start], out=out)
        for place in range(1, ages):
            out += drawn[place, now] * broods[place : place + len(out)]
        return out

    return each
