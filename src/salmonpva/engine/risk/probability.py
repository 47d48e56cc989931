"""A risk, its simulation error, and its spread across parameter draws."""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats, weighted_quantiles
from salmonpva.engine.analysis import Run

CATEGORY_HORIZON = 100
CATEGORIES = {"very low": 0.01, "low": 0.05, "moderate": 0.25, "high": 0.60, "very high": 1.0}


def category(probability: float) -> str:
    return next(name for name, most in CATEGORIES.items() if min(probability, 1) <= most + 1e-12)


@dataclass(frozen=True)
class Risk:
    """Of one curve, or of several pooled with equal weight."""

    runs: list[Run]
    by_draw: list[Floats]  # for each run, the share of each draw's paths that met the criterion

    @property
    def probability(self) -> float:
        return float(np.mean([shares.mean() for shares in self.by_draw]))

    @property
    def error(self) -> float:
        # Curves share their resamples and their luck, so their errors do not average out.
        if (
            len({run.draws for run in self.runs}) == 1
            and self.runs[0].sampled
            and self.runs[0].draws > 1
        ):
            return _error(self.runs[0], np.mean(self.by_draw, axis=0), pooled=len(self.runs) > 1)
        return float(
            np.mean([_error(run, p) for run, p in zip(self.runs, self.by_draw, strict=True)])
        )

    @property
    def weights(self) -> Floats:
        return np.concatenate(
            [np.full(run.draws, 1 / run.draws / len(self.runs)) for run in self.runs]
        )

    def spread(self) -> dict[str, float]:
        levels = weighted_quantiles(np.concatenate(self.by_draw), self.weights, [0.025, 0.5, 0.975])
        return dict(zip(("lower", "median", "upper"), levels, strict=True))

    def under_other_prior(self) -> float | None:
        weights = self.runs[0].other_prior
        if weights is None or len(self.runs) > 1:
            return None
        return float(np.average(self.by_draw[0], weights=weights))


def _error(run: Run, shares: Floats, pooled: bool = False) -> float:
    """The variance between draws already holds that between their paths."""
    between_paths = 0.0 if pooled else (shares * (1 - shares)).mean() / run.paths
    between_draws = shares.var(ddof=1) / run.draws if run.sampled and run.draws > 1 else 0.0
    return float(np.sqrt(max(between_paths, between_draws)))
