"""The random numbers of one block of paths.

They depend only on the seed, the population, their purpose and the block. So every scenario,
curve and analysis of a population meets the same luck, and each number is drawn once.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.streams import stream

BLOCK = 4096  # paths; small enough that a year's arrays stay in the processor's cache
_CACHED_YEARS = 10
T = TypeVar("T")


def _normals(random: np.random.Generator, years: int) -> Floats:
    """By Box and Muller's exact method, which vectorises and so is far quicker than NumPy's own."""
    normals = np.empty((years, 2, BLOCK // 2), np.float32)
    for first in range(0, years, _CACHED_YEARS):
        pairs = normals[first : first + _CACHED_YEARS]
        bits = random.bit_generator.random_raw(pairs.size // 2).view(np.uint32)
        pairs[:] = bits.reshape(pairs.shape)
        radius = np.sqrt(-2 * np.log((pairs[:, 0] + 0.5) * 2.0**-32))
        angle = pairs[:, 1] * (2 * np.pi * 2.0**-32)
        np.multiply(radius, np.cos(angle), out=pairs[:, 0])
        np.multiply(radius, np.sin(angle), out=pairs[:, 1])
    return normals.reshape(years, BLOCK)


class Luck(Protocol):
    """A source of random numbers, as years × paths."""

    @property
    def block(self) -> int: ...

    def generator(self, purpose: str) -> np.random.Generator: ...

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        """From the first projected year on; or, if `past`, backwards from the year before it."""

    def bits(self, purpose: str, years: int, past: bool = False) -> Ints:
        """Sixteen to a number."""


@dataclass
class Chance:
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
        return self._rows(purpose, years, past, lambda random: _normals(random, years))

    def bits(self, purpose: str, years: int, past: bool = False) -> Ints:
        shape = (years, BLOCK // 4)
        raw = self._rows(purpose, years, past, lambda r: r.bit_generator.random_raw(shape))
        return raw.view(np.uint16)


@dataclass
class Block:
    """One run's paths in one block."""

    chance: Luck
    draw: Ints  # the parameter draw of each path
    detailed: int  # the first so many paths give distributions, as well as risk
    _kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return self.draw.size

    def normal(self, purpose: str, years: int, past: bool = False) -> Floats:
        return self.chance.normal(purpose, years, past)[:, : self.width]

    def pick(self, purpose: str, years: int, choices: int, past: bool = False) -> Ints:
        """Whole numbers below `choices`, equally likely to within `choices` in 65,536."""
        bits = self.chance.bits(purpose, years, past)[:, : self.width]
        picks = np.multiply(bits, choices, dtype=np.uint32)
        picks >>= 16
        return picks

    def each_path(self, by_draw: Floats) -> Floats:
        """Single precision holds seven digits, far beyond any count, and is twice as fast."""
        return by_draw[self.draw].astype(np.float32)

    def keep(self, what: str, settings: object, make: Callable[[], T]) -> T:
        """Reuse what the last scenario made, if its settings for that were the same."""
        if what not in self._kept or self._kept[what][0] != settings:
            self._kept[what] = (settings, make())
        return self._kept[what][1]

    def forget(self, what: str) -> None:
        del self._kept[what]
