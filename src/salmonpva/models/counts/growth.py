"""The growth of a random walk in ln N, from counts with gaps and, perhaps, with error."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.sampling import cells_holding_mass, draw_cells
from salmonpva.models.counts.walk import Walk


@dataclass(frozen=True, kw_only=True)
class Growth:
    mean: float
    process_variance: float
    observation_variance: float | None
    lower: float  # with `upper`, the 95% interval of the mean
    upper: float
    log_last: float  # the estimated last state
    draws: Walk


@dataclass(frozen=True, kw_only=True)
class _Regression:
    """Generalised least squares on the changes in ln N, for each of several error shares.

    A change over τ years has mean μτ and variance qτ + 2r, and neighbours covary by −r. With
    q + r = 1 and r the share, only the scale remains to estimate.
    """

    mean: Floats
    precision: Floats  # of the mean, in units of the scale
    rss: Floats
    log_determinant: Floats
    # The last count's error, given μ, has mean `error − μ × error_per_mean`.
    error: Floats
    error_per_mean: Floats
    error_variance: Floats


def _regress(gaps: Floats, changes: Floats, share: Floats) -> _Regression:
    # The covariance is tridiagonal, so one pass factors it as L D L' for thousands of shares at
    # once. That is about 250 times quicker than statsmodels' GLS for each share.
    pivot, x, y = np.full(share.shape, np.inf), np.zeros(share.shape), np.zeros(share.shape)
    xx, xy, yy, log_determinant = np.zeros((4, *share.shape))
    for gap, change in zip(gaps, changes, strict=True):
        carried = share / pivot
        pivot = (1 - share) * gap + 2 * share - carried * share
        x, y = gap + carried * x, change + carried * y
        xx, xy, yy = xx + x * x / pivot, xy + x * y / pivot, yy + y * y / pivot
        log_determinant = log_determinant + np.log(pivot)
    rss, gain = np.maximum(yy - xy**2 / xx, 1e-24), share / pivot
    return _Regression(
        mean=xy / xx,
        precision=xx,
        rss=rss,
        log_determinant=log_determinant,
        error=gain * y,
        error_per_mean=gain * x,
        error_variance=share * (1 - gain),
    )


def estimate_growth(
    years: Ints, counts: Floats, with_error: bool, draws: int, random: np.random.Generator
) -> Growth:
    """Estimates by restricted maximum likelihood, and draws from the posterior.

    Without error this is the regression of Dennis et al. (1991). The priors are flat on μ, on the
    logarithm of the whole variance, and on the angle whose tangent is the ratio of the two sds.
    """
    gaps, changes = np.diff(years).astype(float), np.diff(np.log(counts))
    freedom, log_last = gaps.size - 1, float(np.log(counts[-1]))

    def log_likelihood(angle: Floats) -> Floats:
        fit = _regress(gaps, changes, np.sin(angle) ** 2)
        return -(fit.log_determinant + np.log(fit.precision) + freedom * np.log(fit.rss)) / 2

    best_share, options, drawn = np.zeros(1), np.zeros(1), np.zeros(draws, dtype=int)
    if with_error:
        angles, values, _ = cells_holding_mass(
            log_likelihood, np.zeros(1), np.full(1, np.pi / 2), 2000
        )
        options, drawn = np.sin(angles[0]) ** 2, draw_cells(values[0], draws, random)
        best_share = options[[values.argmax()]]

    shares = options[drawn]
    fits = vars(_regress(gaps, changes, options))
    each = _Regression(**{name: part[drawn] for name, part in fits.items()})
    scale = each.rss / random.chisquare(freedom, draws)
    mean = each.mean + np.sqrt(scale / each.precision) * random.standard_normal(draws)
    error = each.error - mean * each.error_per_mean
    error += np.sqrt(scale * each.error_variance) * random.standard_normal(draws)
    walk = Walk(mean, np.sqrt(scale * (1 - shares)), log_last - error)

    best = _regress(gaps, changes, best_share)
    variance, share, estimate = best.rss[0] / freedom, best_share[0], best.mean[0]
    if with_error:
        lower, upper = np.quantile(mean, [0.025, 0.975])
    else:
        standard_error = np.sqrt(variance / best.precision[0])
        lower, upper = stats.t.interval(0.95, freedom, estimate, standard_error)
    state = log_last - float(best.error[0] - estimate * best.error_per_mean[0])
    observation = variance * share if with_error else None
    return Growth(
        mean=estimate,
        process_variance=variance * (1 - share),
        observation_variance=observation,
        lower=lower,
        upper=upper,
        log_last=state,
        draws=walk,
    )
