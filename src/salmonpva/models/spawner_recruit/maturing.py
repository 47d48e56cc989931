"""Add up each year's run from the broods that return in it."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.paths.random_streams import Block
from salmonpva.models.spawner_recruit.stock import Returns


class Maturation:
    """The share of each brood that returns at each age, from the oldest age to the youngest.

    Where there are several rows of shares, each brood of each path draws one of them.
    """

    def __init__(
        self, returns: Returns, ages: str | tuple[float, ...], years: int, block: Block
    ) -> None:
        rows = returns.rows(ages)
        self.youngest, seeded = int(np.flatnonzero(rows.any(axis=0))[0]), rows.shape[1] - 1
        table = np.ascontiguousarray(rows[:, self.youngest :].T[::-1], np.float32)
        self.band = None
        if len(rows) == 1:
            self.shares = np.broadcast_to(table[:, None], (len(table), years, 1))
            # Row t weights the broods that return in a step's year t, so one product gives its run.
            self.band = np.zeros((self.youngest, seeded), np.float32)
            for year, row in enumerate(self.band):
                row[year : year + len(table)] = table[:, 0]
            return
        past = block.pick("ages", seeded, len(rows), past=True)
        picks = np.concatenate([past[::-1], block.pick("ages", years, len(rows))], dtype=np.intp)
        self.shares = np.empty((len(table), years, block.width), np.float32)
        for place, column in enumerate(table):
            # Every pick is in range; "wrap" is only the quickest mode.
            column.take(picks[place : place + years], out=self.shares[place], mode="wrap")

    def _returning(self, place: int, recruits: Floats, now: slice) -> Floats:
        return self.shares[place, now] * recruits[now.start + place : now.stop + place]

    def run(self, recruits: Floats, now: slice, out: Floats) -> Floats:
        """Write these years' runs into `out`. `recruits` begin with the seeded broods."""
        if self.band is not None:
            broods = recruits[now.start : now.stop + len(self.shares) - 1]
            return np.matmul(self.band[: len(out), : len(broods)], broods, out=out)
        np.multiply(self.shares[0, now], recruits[now], out=out)
        for place in range(1, len(self.shares)):
            out += self._returning(place, recruits, now)
        return out

    def age_shares(self, recruits: Floats, now: slice) -> Floats:
        """The age composition of these years' runs, as years × ages from 0 × paths."""
        ages = self.youngest + len(self.shares)
        fish = np.zeros((now.stop - now.start, ages, recruits.shape[1]), np.float32)
        for place in range(len(self.shares)):
            fish[:, -1 - place] = self._returning(place, recruits, now)
        return fish / (fish.sum(axis=1, keepdims=True) + 1e-30)
