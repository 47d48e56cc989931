"""Fit one model of survival and capture by maximum likelihood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import expit, logit

from salmonpva.base.arrays import Flags, Floats
from salmonpva.models.tagging.encounters import RATES, Spells, deviance, scores
from salmonpva.models.tagging.marks import PARAMETERS, TagStudy

Z = 1.959964
_EDGE = 1e-9  # how near 0 and 1 a rate may come
_AT_EDGE = 1e-6
_CJS = {"r": 0.0, "R": 0.0, "R'": 0.0, "F": 1.0, "F'": 0.0}


@dataclass(frozen=True)
class Model:
    spells: Spells
    labels: list[tuple[str, int | None]]  # each parameter's name, and its occasion if it has one
    design: Floats  # parameters × rates × intervals: 1 where the rate is that parameter
    known: Floats  # rates × intervals
    lengths: Floats  # the intervals' lengths; survival parameters are per unit of time

    @classmethod
    def of(cls, study: TagStudy, spells: Spells, by_time: tuple[bool, bool]) -> "Model":
        """Build the design. Survival is numbered by its first occasion, and capture by its own."""
        fixed = _CJS if study.method == "cjs" else study.fixed
        if fixed.get("F") == 1:
            fixed = {"F'": 0.0} | fixed  # no fish leaves, so none can return
        shape = (len(RATES), study.intervals)
        labels, design = [], []
        for row, name in enumerate(PARAMETERS[study.method]):
            # No capture ends the interval after the last occasion.
            columns = range(study.histories.occasions - 1 if name == "p" else study.intervals)
            if name not in fixed:
                timed = row < len(by_time) and by_time[row]
                for covered in [[column] for column in columns] if timed else [list(columns)]:
                    labels.append((name, covered[0] + 1 + row if timed else None))
                    design.append(np.zeros(shape))
                    design[-1][row, covered] = 1
        known = np.array([[fixed.get(name, 0.0)] * study.intervals for name in RATES])
        lengths = np.array(study.lengths or [1.0] * study.intervals)
        return cls(spells, labels, np.array(design), known, lengths)

    def rates(self, values: Floats) -> Floats:
        return self.known + np.tensordot(values, self.design, 1)

    def _scaled(self, values: Floats) -> tuple[Floats, Floats]:
        """The rates over whole intervals, and the slope of each on its parameter."""
        rates, slopes = self.rates(values), self.design.copy()
        slopes[:, 0] *= self.lengths * rates[0] ** (self.lengths - 1)
        rates[0] **= self.lengths
        return rates, slopes

    def deviance(self, values: Floats) -> tuple[float, Floats]:
        rates, slopes = self._scaled(values)
        value, gradient = deviance(self.spells, rates)
        return value, np.tensordot(slopes, gradient, 2)

    def scores(self, values: Floats) -> Floats:
        rates, slopes = self._scaled(values)
        each = np.tensordot(scores(self.spells, rates), slopes, ((1, 2), (1, 2)))
        return each * np.sqrt(self.spells.fish)[:, None]

    def maximise(self, start: Floats, held: int | None = None) -> tuple[float, Floats]:
        """Return the minimum of −2 ln L and the estimates, with `held` fixed at its start."""
        # Steps in units of standard errors converge several times sooner.
        scale = np.linalg.norm(self.scores(start.clip(0.05, 0.95)), axis=0) + 1
        bounds = np.tile([_EDGE, 1 - _EDGE], (start.size, 1))
        if held is not None:
            bounds[held] = start[held]

        def scaled(point: Floats) -> tuple[float, Floats]:
            value, gradient = self.deviance(point / scale)
            return value, gradient / scale

        options = {"ftol": 1e-15, "gtol": 1e-6, "maxiter": 2000, "maxcor": 30}
        found = minimize(
            scaled,
            start * scale,
            jac=True,
            method="L-BFGS-B",
            bounds=bounds * scale[:, None],
            options=options,
        )
        return float(found.fun), found.x / scale


@dataclass(frozen=True)
class TagFit:
    model: Model
    deviance: float
    values: Floats

    @classmethod
    def best(cls, model: Model, starts: list[Floats]) -> "TagFit":
        return cls(model, *min(map(model.maximise, starts), key=lambda found: found[0]))

    @cached_property
    def at_edge(self) -> Flags:
        return np.minimum(self.values, 1 - self.values) < _AT_EDGE

    @cached_property
    def _ridges(self) -> Floats:
        """The directions in parameter space, one per row, that the data cannot identify."""
        pressed = self.at_edge & (np.abs(self.model.deviance(self.values)[1]) > 1e-2)
        slopes = np.vstack([self.model.scores(self.values) * ~pressed, np.diag(pressed)])
        size = np.maximum(np.linalg.norm(slopes, axis=0), 1)
        _, strengths, directions = np.linalg.svd(slopes / size, full_matrices=False)
        flat = directions[strengths < 1e-5] / size
        return np.linalg.qr(flat.T)[0].T

    @property
    def identified(self) -> Flags:
        return np.linalg.norm(self._ridges, axis=0) < 1e-3

    @property
    def parameters(self) -> int:
        """The number of identifiable parameters, or identifiable combinations of them."""
        return self.values.size - len(self._ridges)

    @cached_property
    def covariance(self) -> Floats:
        """The inverse of the observed information, with estimates at 0 or 1 taken as known."""
        free = np.flatnonzero(~(self.at_edge & self.identified))
        rows = []
        for place in free:
            low, high = self.values.copy(), self.values.copy()
            low[place] = max(low[place] - 1e-6, _EDGE)
            high[place] = min(high[place] + 1e-6, 1 - _EDGE)
            change = self.model.deviance(high)[1] - self.model.deviance(low)[1]
            rows.append(change[free] / (high[place] - low[place]) / 2)
        information = np.reshape(rows, (free.size, free.size))
        ridges = self._ridges[:, free]
        # Adding curvature along a ridge does not change the identified parameters' variances.
        stiff = (information + information.T) / 2 + self.model.spells.fish.sum() * ridges.T @ ridges
        covariance = np.zeros((self.values.size, self.values.size))
        covariance[np.ix_(free, free)] = np.linalg.pinv(stiff, hermitian=True)
        return covariance

    @cached_property
    def errors(self) -> Floats:
        variance = np.diag(self.covariance)
        return np.sqrt(np.where(self.identified & (variance > 0), variance, np.nan))

    @cached_property
    def near_edge(self) -> Flags:
        """Flags estimates within one standard error of 0 or 1, where a logit interval fails."""
        return self.identified & ~(self.errors < np.minimum(self.values, 1 - self.values))

    @cached_property
    def intervals(self) -> Floats:
        """Parameters × 2: normal on the logit scale, or from the profile likelihood at an edge."""
        reach = Z * self.errors / (self.values * (1 - self.values))
        ends = expit(logit(self.values)[:, None] + reach[:, None] * [-1, 1])
        for place in np.flatnonzero(self.near_edge):
            ends[place] = [self._profile(int(place), end) for end in (0, 1)]
        return ends

    def _profile(self, place: int, end: int) -> float:
        def excess(value: float) -> float:
            start = self.values.clip(0.01, 0.99)
            start[place] = value
            rise = self.model.maximise(start, place)[0] - self.deviance
            return max(rise, 0) ** 0.5 - Z

        estimate, far = self.values[place], abs(end - _AT_EDGE)
        if abs(end - estimate) < _AT_EDGE:
            return end
        near = estimate
        for share in (0.01, 0.1, 0.5, 1):
            if excess(trial := estimate + share * (far - estimate)) > 0:
                return float(brentq(excess, near, trial, xtol=1e-3 * abs(trial - near)))
            near = trial
        return end

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        """Draws × parameters, which keep the estimates' correlations and intervals."""
        errors = np.nan_to_num(self.errors, nan=np.inf)
        correlation = self.covariance / np.outer(errors, errors)
        np.fill_diagonal(correlation, 1)
        sizes, axes = np.linalg.eigh(correlation)
        normal = (
            random.standard_normal((count, sizes.size)) @ (axes * np.sqrt(sizes.clip(0))) @ axes.T
        )
        lower, upper = self.intervals.T
        reach = np.where(normal < 0, self.values - lower, upper - self.values)
        by_profile = np.clip(self.values + normal * reach / Z, 0, 1)
        by_logit = expit(
            logit(self.values) + normal * self.errors / (self.values * (1 - self.values))
        )
        return np.where(self.near_edge, by_profile, by_logit)
