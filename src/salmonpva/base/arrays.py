"""Array types, and the few helpers that every stage uses."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]


@cache
def keep_freed_memory() -> None:
    """Call this before a loop that makes and frees many arrays.

    Freeing one large array makes glibc keep smaller ones on its heap. Otherwise it returns each
    to the system, and faulting that memory back in takes a quarter to a half of the loop's time.
    """
    np.empty(30_000_000, np.uint8)


def at_years(years: Ints, values: Floats, wanted: Ints, absent: float = np.nan) -> Floats:
    """The rows of `values` for the `wanted` years, matched by year and never by position."""
    found = np.full((*wanted.shape, *values.shape[1:]), absent)
    if years.size:
        place = np.minimum(np.searchsorted(years, wanted), years.size - 1)
        present = years[place] == wanted
        found[present] = values[place[present]]
    return found


def interval(values: Floats) -> dict[str, Any]:
    """The median and central 95% along the first axis, under the tables' column names."""
    lower, median, upper = np.quantile(np.asarray(values, float), [0.025, 0.5, 0.975], axis=0)
    return {"median": median, "lower": lower, "upper": upper}


def weighted_quantiles(values: Floats, weights: Floats, levels: list[float]) -> Floats:
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")


def edge(
    holds: Callable[[Floats], Flags], inside: Floats, outside: Floats, halvings: int = 30
) -> Floats:
    """Bisect for the boundary between `inside`, where `holds` is true, and `outside`."""
    step = outside - inside
    for _ in range(halvings):
        step = step / 2
        inside = inside + step * holds(inside + step)
    return inside + step / 2
