"""Array types, and the few helpers that every stage uses."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]

# Freeing one large array makes glibc keep smaller ones on its heap. Otherwise it returns each
# to the system, and faulting that memory back in takes a quarter of a simulation's time.
np.empty(30_000_000, np.uint8)


def at_years(years: Ints, values: Floats, wanted: Ints, absent: float = np.nan) -> Floats:
    """The rows of `values` for the `wanted` years, matched by year and never by position."""
    found = np.full((*wanted.shape, *values.shape[1:]), absent)
    if years.size:
        place = np.minimum(np.searchsorted(years, wanted), years.size - 1)
        present = years[place] == wanted
        found[present] = values[place[present]]
    return found


def geometric_mean(values: Floats) -> float:
    return float(np.exp(np.log(values).mean()))


def interval(values: Floats) -> dict[str, Any]:
    """The median and central 95% along the first axis, under the tables' column names."""
    # These are NumPy's quantiles, but its sort is far quicker than its selection.
    ordered = np.sort(np.moveaxis(np.asarray(values, dtype=float), 0, -1))
    part, place = np.modf(np.array([0.025, 0.5, 0.975]) * (len(values) - 1))
    below, above = (ordered.take(place.astype(int) + n, axis=-1, mode="clip") for n in (0, 1))
    found = np.where(np.isnan(ordered[..., -1:]), np.nan, below + (above - below) * part)
    lower, median, upper = np.moveaxis(found, -1, 0)
    return {"median": median, "lower": lower, "upper": upper}


def weighted_quantiles(values: Floats, weights: Floats, levels: list[float]) -> Floats:
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")


def edge(
    holds: Callable[[Floats], Flags], inside: Floats, outside: Floats, halvings: int = 30
) -> Floats:
    """By bisection, the point between them where it stops holding."""
    step = outside - inside
    for _ in range(halvings):
        step = step / 2
        inside = inside + step * holds(inside + step)
    return inside + step / 2
