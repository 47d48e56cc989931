"""A risk, its simulation error, and its spread across parameter draws."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonpva.base.arrays import Floats, weighted_quantiles
from salmonpva.engine.analysis import Ensemble
from salmonpva.engine.risk.spread import true_risks

CATEGORY_HORIZON = 100
CATEGORIES = {"very low": 0.01, "low": 0.05, "moderate": 0.25, "high": 0.60, "very high": 1.0}


def category(probability: float) -> str:
    return next(name for name, most in CATEGORIES.items() if min(probability, 1) <= most + 1e-12)


@dataclass(frozen=True)
class Risk:
    """The risk under one curve, or under several pooled with equal weight."""

    ensembles: list[Ensemble]
    by_draw: list[Floats]  # by ensemble, the share of each draw's paths that met the criterion

    @property
    def probability(self) -> float:
        return float(np.mean([shares.mean() for shares in self.by_draw]))

    @property
    def error(self) -> float:
        # Curves share resamples and random numbers, so their errors do not average out.
        if (
            len({ensemble.draws for ensemble in self.ensembles}) == 1
            and self.ensembles[0].sampled
            and self.ensembles[0].draws > 1
        ):
            return _error(
                self.ensembles[0], np.mean(self.by_draw, axis=0), pooled=len(self.ensembles) > 1
            )
        return float(
            np.mean(
                [
                    _error(ensemble, p)
                    for ensemble, p in zip(self.ensembles, self.by_draw, strict=True)
                ]
            )
        )

    @cached_property
    def across_draws(self) -> tuple[Floats, Floats] | None:
        """The distribution of risk across draws, less binomial noise: values and weights."""
        pairs = zip(self.by_draw, self.ensembles, strict=True)
        each = [
            found
            for shares, ensemble in pairs
            if (found := true_risks(shares, ensemble.replicates))
        ]
        if len(each) < len(self.ensembles):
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
        weights = self.ensembles[0].other_prior
        if weights is None or len(self.ensembles) > 1:
            return None
        return float(np.average(self.by_draw[0], weights=weights))


def _error(ensemble: Ensemble, shares: Floats, pooled: bool = False) -> float:
    """Return the Monte Carlo standard error. Variance among draws includes that among paths."""
    between_paths = 0.0 if pooled else (shares * (1 - shares)).mean() / ensemble.paths
    between_draws = (
        shares.var(ddof=1) / ensemble.draws if ensemble.sampled and ensemble.draws > 1 else 0.0
    )
    return float(np.sqrt(max(between_paths, between_draws)))
