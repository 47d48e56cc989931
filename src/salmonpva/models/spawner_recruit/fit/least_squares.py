"""Bounded Levenberg-Marquardt on ln R, for many resamples of the same broods at once."""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Flags, Floats
from salmonpva.models.spawner_recruit.curves import Curve

PRODUCTIVITY_BOUNDS = (0.01, 20.0)
LEAST_CAPACITY, CAPACITY_OVER_RECRUITS = 1.0, 10.0
_GRID, _STEP = 240, 1e-5


@dataclass(frozen=True)
class Fits:
    """The least-squares estimates, with one entry for each resample."""

    a: Floats
    capacity: Floats
    c: Floats | None
    rss: Floats
    at_bound: Flags  # resamples × (a, capacity)


@dataclass(frozen=True)
class _Problem:
    """The parameters are ln a, ln capacity and, with a covariate, c."""

    curve: Curve
    spawners: Floats
    log_recruits: Floats
    index: Floats | None
    low: Floats
    high: Floats

    def shape(self, log_ratio: Floats) -> Floats:
        return self.curve.log(np.exp(log_ratio)[:, None] * self.spawners)

    def residuals(self, theta: Floats) -> Floats:
        left = self.log_recruits - theta[:, 1:2] - self.shape(theta[:, 0] - theta[:, 1])
        return left if self.index is None else left - theta[:, 2:] * self.index

    def jacobian(self, theta: Floats) -> Floats:
        log_ratio = theta[:, 0] - theta[:, 1]
        slope = (self.shape(log_ratio + _STEP) - self.shape(log_ratio - _STEP)) / (2 * _STEP)
        extra = [] if self.index is None else [np.broadcast_to(self.index, slope.shape)]
        return np.stack([slope, 1 - slope, *extra], axis=1)


def fit_curve(
    curve: Curve, spawners: Floats, recruits: Floats, index: Floats | None, times: Floats
) -> Fits:
    """Fit the curve to each resample. `times` counts each brood, as resamples × broods."""
    capacities = (LEAST_CAPACITY, max(CAPACITY_OVER_RECRUITS * recruits.max(), 2 * LEAST_CAPACITY))
    low, high = np.log([PRODUCTIVITY_BOUNDS, capacities]).T
    if index is not None:
        low, high = np.append(low, -np.inf), np.append(high, np.inf)
    problem = _Problem(curve, spawners, np.log(recruits), index, low, high)
    pieces = [_descend(problem, part) for part in np.array_split(times, -(-len(times) // 1000))]
    theta, rss = (np.concatenate(parts) for parts in zip(*pieces, strict=True))
    at_bound = (np.minimum(theta - low, high - theta) < 1e-6)[:, :2]
    c = None if index is None else theta[:, 2]
    return Fits(np.exp(theta[:, 0]), np.exp(theta[:, 1]), c, rss, at_bound)


def _start(problem: _Problem, times: Floats) -> Floats:
    """The best of many starts, which avoids local minima.

    With a/capacity fixed the other parameters are linear, so each point of a grid over that ratio
    is solved exactly. The grid includes every ratio that puts a hockey stick's bend on a brood.
    """
    low, high, index = problem.low, problem.high, problem.index
    bends = -np.log(problem.spawners)
    first, last = low[0] - high[1], high[0] - low[1]
    near = np.linspace(bends.min() - 6, bends.max() + 6, _GRID)
    ratios = np.concatenate([near, bends, np.linspace(first, last, 20), high[:1] - high[1:2]]).clip(
        first, last
    )
    left = (problem.log_recruits - problem.shape(ratios)).T  # broods × ratios
    count, total, squares = times.sum(axis=1, keepdims=True), times @ left, times @ left**2
    if index is not None:
        sum_x, sum_xx = times @ index[:, None], np.maximum(times @ index[:, None] ** 2, 1e-300)
        cross = (times * index) @ left
        count = np.maximum(count - sum_x**2 / sum_xx, 1e-9)
        total, squares = total - sum_x * cross / sum_xx, squares - cross**2 / sum_xx
    log_capacity = np.clip(
        total / count, np.maximum(low[1], low[0] - ratios), np.minimum(high[1], high[0] - ratios)
    )
    rss = squares - 2 * log_capacity * total + count * log_capacity**2
    # Where the data cannot tell fits apart, take the one whose bend is nearest the data.
    best = np.argmin(rss + 1e-8 * np.abs(ratios - np.median(bends)), axis=1)
    each = np.arange(len(times))
    log_capacity = log_capacity[each, best]
    theta = [log_capacity + ratios[best], log_capacity]
    if index is not None:
        theta.append((cross[each, best] - log_capacity * sum_x[:, 0]) / sum_xx[:, 0])
    return np.clip(np.column_stack(theta), low, high)


def _descend(problem: _Problem, times: Floats) -> tuple[Floats, Floats]:
    theta = _start(problem, times)
    residuals = problem.residuals(theta)
    rss = (times * residuals**2).sum(axis=1)
    damping, moving = np.full(len(times), 1e-4), np.arange(len(times))
    identity = np.eye(theta.shape[1])
    for _ in range(100):
        here, weights = theta[moving], times[moving]
        jacobian = problem.jacobian(here)
        downhill = np.einsum("spb,sb->sp", jacobian, weights * residuals[moving])
        # A parameter that presses on its bound stays there, and the others move without it.
        near = 1e-9
        free = ~(
            (here <= problem.low + near) & (downhill < 0)
            | (here >= problem.high - near) & (downhill > 0)
        )
        jacobian = jacobian * free[:, :, None]
        normal = (jacobian * weights[:, None]) @ jacobian.transpose(0, 2, 1)
        normal += identity * (normal * damping[moving, None, None] + 1e-9)
        step = np.linalg.solve(normal, (downhill * free)[:, :, None])[:, :, 0]
        trial = np.clip(here + step, problem.low, problem.high)
        trial_residuals = problem.residuals(trial)
        gain = rss[moving] - (weights * trial_residuals**2).sum(axis=1)
        better = gain > 0
        kept = moving[better]
        theta[kept], residuals[kept] = trial[better], trial_residuals[better]
        rss[kept] -= gain[better]
        damping[moving] *= np.where(better, 0.2, 10)
        moving = moving[(np.abs(gain) > 1e-9 * (1 + rss[moving])) & (damping[moving] < 1e6)]
        if not moving.size:
            break
    return theta, np.maximum(rss, 0)
