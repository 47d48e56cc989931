"""The random numbers of one block of paths.

They depend only on the seed, the population, their purpose and the block. So every scenario,
curve and analysis of a population uses common random numbers, and each number is drawn once.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from statistics import NormalDist
from typing import Any, TypeVar, TypeVarTuple

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.streams import stream

BLOCK = 4096  # paths; small enough that a year's arrays stay in the processor's cache
_CACHED_YEARS = 10
T = TypeVar("T")
Args = TypeVarTuple("Args")


@cache
def _normal_table() -> Floats:
    """The normal's mean in each of 65,536 equally likely slices, scaled to an sd of exactly 1.

    Looking one up is several times quicker than any exact method. They reach 4.4 sds.
    """
    edges = np.array([NormalDist().inv_cdf(n / 2**16) for n in range(1, 2**15 + 1)])
    lower = -np.diff(np.exp(-(edges**2) / 2), prepend=0)
    table = np.concatenate([lower, -lower[::-1]])
    return (table / table.std()).astype(np.float32)


def _bits(random: np.random.Generator, years: int) -> Ints:
    return random.bit_generator.random_raw((years, BLOCK // 4)).view(np.uint16)


def _normals(random: np.random.Generator, years: int) -> Floats:
    normals = np.empty((years, BLOCK), np.float32)
    for rows in np.split(normals, range(_CACHED_YEARS, years, _CACHED_YEARS)):
        # Every pick is in range; "wrap" is only the quickest mode.
        _normal_table().take(_bits(random, len(rows)), out=rows, mode="wrap")
    return normals


@dataclass
class RandomStreams:
    """Arrays are years × `BLOCK`. Asking for more years leaves the earlier ones as they were."""

    seed: int
    population: str
    block: int
    _drawn: dict[str, Any] = field(default_factory=dict)

    def generator(self, purpose: str) -> np.random.Generator:
        return stream(self.seed, self.population, "simulate", purpose, self.block)

    def _rows(
        self, purpose: str, years: int, past: bool, draw: Callable[[np.random.Generator], Any]
    ) -> Any:
        purpose = "past " * past + purpose
        if purpose not in self._drawn or len(self._drawn[purpose]) < years:
            self._drawn[purpose] = draw(self.generator(purpose))
        return self._drawn[purpose][:years]

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        """Return standard normals from projected year 1 on or, if `past`, back from year 0."""
        return self._rows(purpose, years, past, lambda random: _normals(random, years))

    def bits(self, purpose: str, years: int, past: bool = False) -> Ints:
        """Return uniform 16-bit integers, laid out as in `normal`."""
        return self._rows(purpose, years, past, lambda random: _bits(random, years))


@dataclass
class Block:
    """One ensemble's paths in one block, with their parameter draws and random numbers."""

    streams: RandomStreams
    draw: Ints  # the parameter draw of each path
    detailed: int  # how many of the first paths also contribute to percentiles and means
    columns: Ints | None = None  # its columns of the random numbers, if not the first ones
    _kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return self.draw.size

    def _own(self, rows: Any) -> Any:
        return rows[:, : self.width] if self.columns is None else rows.take(self.columns, axis=1)

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        return self._own(self.streams.normal(purpose, years, past))

    def pick(self, purpose: str, years: int, choices: int, past: bool = False) -> Ints:
        """Whole numbers below `choices`, equally likely to within `choices` in 65,536."""
        bits = self._own(self.streams.bits(purpose, years, past))
        picks = np.multiply(bits, choices, dtype=np.uint32)
        picks >>= 16
        return picks

    def each_path(self, by_draw: Floats) -> Floats:
        """Give each path its draw's value, in single precision, which is twice as fast."""
        return by_draw[self.draw].astype(np.float32)

    def keep(self, what: str, make: Callable[[*Args], T], *args: *Args) -> T:
        """Return `make(*args)`, reusing the last scenario's result if its arguments were equal.

        `make` must depend on nothing else. One result is kept under each name `what`.
        """
        # The block itself is left out, so that its memory is freed as soon as it is dropped.
        call = (make, *(arg for arg in args if arg is not self))
        if what not in self._kept or self._kept[what][0] != call:
            self._kept[what] = (call, make(*args))
        return self._kept[what][1]

    def forget(self, what: str) -> None:
        del self._kept[what]
