"""A possible long-term linear trend in the logarithm of spawners or of productivity.

The slope has a spike-and-slab prior: exactly 0, or else a decline or an increase, each normal about
a typical rate. A model with Gaussian errors can integrate the slope out, so each record's own
likelihood weighs the three.
"""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats, interval
from salmonpva.base.tables import Row

# Habitat is finite, so an increase is projected for this many years and then holds its level.
YEARS_OF_INCREASE = 20


@dataclass(frozen=True)
class TrendPrior:
    """The defaults are a judgement. `docs/forecasts.md` gives the reason."""

    share: float = 0.3  # the chance that there is a lasting trend, up or down
    rate: float = 0.04  # the prior mean of the slope's size, in logarithms a year; `sd` is its sd
    sd: float = 0.02

    def posterior(self, score: Floats, information: Floats) -> "TrendPosterior":
        """For data y at times t, with covariance V, `score` is t'V⁻¹y and `information` t'V⁻¹t."""
        centres = np.array([-self.rate, self.rate]).reshape(2, *[1] * score.ndim)
        variance = 1 / (information + self.sd**-2)
        means = variance * (score + centres / self.sd**2)
        log_bayes_factors = (
            means**2 / variance - (centres / self.sd) ** 2 + np.log(variance / self.sd**2)
        ) / 2
        with np.errstate(divide="ignore"):  # a share may be 0 or 1
            without, each = np.log1p(-self.share), np.log(self.share / 2) + log_bayes_factors
        total = np.logaddexp(without, np.logaddexp(*each))
        return TrendPosterior(total, np.exp(each - total), means, np.sqrt(variance))


NO_TREND = TrendPrior(share=0)


@dataclass(frozen=True)
class TrendPosterior:
    """Each array has one value for each set of the model's other parameters."""

    log_likelihood_ratio: Floats  # of the model that allows a trend to the one that has none
    shares: Floats  # this and the next have a row for a decline and one for an increase
    means: Floats
    sd: Floats

    @property
    def expected(self) -> Floats:
        return (self.shares * self.means).sum(axis=0)

    def draw(self, random: np.random.Generator) -> Floats:
        chosen = random.random(self.sd.shape) < self.shares.cumsum(axis=0)
        return np.select(list(chosen), list(random.normal(self.means, self.sd)), default=0.0)


def accumulated(slopes: Floats, elapsed: Floats) -> Floats:
    """The change in logarithms after each number of years: years × paths."""
    change = elapsed.astype(slopes.dtype)[:, None] * slopes
    limit = np.where(slopes > 0, slopes * YEARS_OF_INCREASE, np.inf)
    return np.minimum(change, limit, out=change)


def summary(slopes: Floats, prior: TrendPrior) -> Row:
    """A row of the table `lasting_trends`, from the posterior's draws."""
    declines = 100 * np.expm1(slopes[slopes < 0])
    return {
        "p_decline": (slopes < 0).mean(),
        "p_increase": (slopes > 0).mean(),
        **(interval(declines) if declines.size else dict.fromkeys(("median", "lower", "upper"))),
        "prior_share": prior.share,
        "prior_rate": prior.rate,
        "prior_sd": prior.sd,
    }


def describe(prior: TrendPrior) -> str:
    if not prior.share:
        return "not allowed for"
    return (
        f"a prior chance of {prior.share * 100:.3g}%, up or down, at {prior.rate * 100:.3g}% a"
        f" year with an sd of {prior.sd * 100:.3g}%; an increase stops after {YEARS_OF_INCREASE}"
        " years"
    )
