"""What is kept of simulated paths. Every sum is of integers, so chunking cannot change it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.engine.analysis import Ensemble, Scenario
from salmonpva.engine.paths.criteria import met_by_year, paths_in
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.random_streams import Block

EXAMPLE_PATHS = 3
_UNITS = 2**40  # a block's sum of floats is kept as a whole number of these fractions
K = TypeVar("K")


@dataclass(frozen=True)
class Paths:
    """What a model yields for one block. All but `spawners` cover its detailed paths only."""

    spawners: Floats  # years × paths
    yearly: dict[Any, Floats] = field(default_factory=dict)  # years × paths; a distribution a year
    pooled: dict[str, Histogram] = field(default_factory=dict)  # one distribution over all years
    sums: dict[str, float] = field(default_factory=dict)
    counts: dict[str, Ints] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Tally:
    by_year: dict[str, Ints]  # for each criterion, the paths that have met it by each year
    by_draw: dict[str, Ints]  # the same by horizon × draw
    yearly: dict[Any, Histogram]
    pooled: dict[str, Histogram]
    sums: dict[str, int]
    counts: dict[str, Ints]
    examples: Floats | None  # a few whole paths, from the first block

    def __add__(self, other: "Tally") -> "Tally":
        parts = ("by_year", "by_draw", "yearly", "pooled", "sums", "counts")
        added = {name: getattr(self, name).copy() for name in parts}
        for name, totals in added.items():
            add_by_key(totals, getattr(other, name).items())
        return Tally(**added, examples=other.examples if self.examples is None else self.examples)

    def mean(self, name: str) -> float:
        """Return the named sum's mean per year, over the detailed paths."""
        return self.sums[name] / _UNITS / int(self.yearly["spawners"].counts.sum())


def add_by_key(totals: dict[K, Any], more: Iterable[tuple[K, Any]]) -> None:
    """Add values to `totals` by key, in place, so that no second copy is ever held."""
    for key, value in more:
        totals[key] = totals[key] + value if key in totals else value


def tally(paths: Paths, ensemble: Ensemble, scenario: Scenario, block: Block) -> Tally:
    by_year, by_draw = {}, {}
    for name, criterion in scenario.criteria.items():
        met = met_by_year(criterion, paths.spawners)
        by_year[name] = paths_in(met)
        horizons = np.array(criterion.horizons(scenario.years))
        each = np.unpackbits(met[horizons - 1], axis=1, count=block.width).view(bool)
        by_draw[name] = np.array(
            [np.bincount(block.draw[row], minlength=ensemble.draws) for row in each]
        )
    yearly = (
        {"spawners": paths.spawners[:, : block.detailed], **paths.yearly} if block.detailed else {}
    )
    return Tally(
        by_year=by_year,
        by_draw=by_draw,
        yearly={name: Histogram.of(values) for name, values in yearly.items()},
        pooled=paths.pooled,
        sums={name: round(float(total) * _UNITS) for name, total in paths.sums.items()},
        counts=paths.counts,
        examples=paths.spawners[:, :EXAMPLE_PATHS].copy() if block.streams.block == 0 else None,
    )
