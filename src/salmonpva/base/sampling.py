"""Independent draws from small posteriors, with no Markov chain to converge."""

from collections.abc import Callable

import numpy as np

from salmonpva.base.arrays import Floats, Ints, keep_freed_memory

EFFECTIVE_DRAWS = 10_000
_NEGLIGIBLE = 20  # log units below the peak


def cells_holding_mass(
    log_density: Callable[[Floats], Floats], low: Floats, high: Floats, cells: int
) -> tuple[Floats, Floats, Floats]:
    """Narrow the range of each unimodal density until equal cells resolve it.

    `log_density` maps points (densities × cells) to values. Returns the cells' centres, the log
    density there, and each density's cell width.
    """
    steps = np.arange(cells) + 0.5
    for _ in range(40):
        width = (high - low) / cells
        centres = low[:, None] + width[:, None] * steps
        values = log_density(centres)
        matters = values >= values.max(axis=1, keepdims=True) - _NEGLIGIBLE
        first, last = matters.argmax(axis=1), cells - matters[:, ::-1].argmax(axis=1)
        if (last - first >= cells / 2).all():
            break
        high = low + width * np.minimum(last + 1, cells)
        low = low + width * np.maximum(first - 1, 0)
    return centres, values, width


def draw_cells(log_weights: Floats, count: int, random: np.random.Generator) -> Ints:
    """Cells in proportion to their weights, by systematic sampling, in random order."""
    cumulative = np.exp(log_weights - log_weights.max()).cumsum()
    points = (np.arange(count) + random.random()) * (cumulative[-1] / count)
    return random.permutation(np.minimum(np.searchsorted(cumulative, points), cumulative.size - 1))


def importance_sample(
    log_density: Callable[[Floats], Floats],
    centre: Floats,
    scale: Floats,
    random: np.random.Generator,
    wanted: int = EFFECTIVE_DRAWS,
) -> tuple[Floats, float]:
    """Return draws, one a row, and the effective sample size, from an adaptive t proposal."""
    keep_freed_memory()
    freedom, batch, size = 5, 1_000, centre.size
    root = np.diag(scale)

    def propose() -> tuple[Floats, Floats]:
        unit = random.standard_normal((batch, size))
        unit /= np.sqrt(random.chisquare(freedom, (batch, 1)) / freedom)
        points = centre + unit @ root.T
        proposal = -(freedom + size) / 2 * np.log1p((unit**2).sum(axis=1) / freedom)
        return points, log_density(points) - proposal

    for _ in range(12):
        points, log_weights = propose()
        settled = _effective(log_weights) > 0.4 * batch
        while _effective(log_weights) < 0.05 * batch:  # temper degenerate weights
            log_weights = log_weights / 2
        weights = np.exp(log_weights - log_weights.max())
        centre = np.average(points, axis=0, weights=weights)
        root = np.linalg.cholesky(np.cov(points.T, aweights=weights))
        if settled:
            break
    batches = [propose()]
    while _effective(log_weights := np.concatenate([w for _, w in batches])) < wanted:
        if len(batches) >= 100:
            break
        batches.append(propose())
    points = np.concatenate([p for p, _ in batches])
    return points[draw_cells(log_weights, 2 * wanted, random)], _effective(log_weights)


def _effective(log_weights: Floats) -> float:
    weights = np.exp(log_weights - log_weights.max())
    return float(weights.sum() ** 2 / (weights**2).sum())


def highest_density_interval(draws: Floats) -> tuple[float, float]:
    """The shortest interval that holds 95% of the draws."""
    ordered = np.sort(draws)
    inside = int(0.95 * ordered.size)
    widths = ordered[inside:] - ordered[:-inside]
    # The widths are flat near their least, so they are smoothed before it is looked for.
    reach = widths.size // 6
    start = reach + int(np.convolve(widths, np.ones(2 * reach + 1), "valid").argmin())
    return float(ordered[start]), float(ordered[start + inside])
