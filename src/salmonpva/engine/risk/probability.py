"""A risk, its simulation error, and its spread across parameter draws."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonpva.base.arrays import Floats, weighted_quantiles
from salmonpva.engine.analysis import Run
from salmonpva.engine.risk.spread import true_risks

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

    @cached_property
    def across_draws(self) -> tuple[Floats, Floats] | None:
        """The true risks of single draws, and their weights."""
        pairs = zip(self.by_draw, self.runs, strict=True)
        each = [found for shares, run in pairs if (found := true_risks(shares, run.replicates))]
        if len(each) < len(self.runs):
            return None
        values, weights = map(np.concatenate, zip(*each, strict=True))
        return values, weights / weights.sum()

    def spread(self) -> dict[str, float | None]:
        ends = ("lower", "median", "upper")
        if not self.across_draws:
            return dict.fromkeys(ends)
        return dict(
            zip(ends, weighted_quantiles(*self.across_draws, [0.025, 0.5, 0.975]), strict=True)
        )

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
