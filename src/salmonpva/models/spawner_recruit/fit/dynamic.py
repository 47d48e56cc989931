"""Fit the method `dynamic`: a state-space Beverton-Holt model with time-varying productivity."""

from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, interval
from salmonpva.base.tables import ResultTables
from salmonpva.data.population import Series
from salmonpva.engine import lasting_trend
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.engine.tables import LASTING_TRENDS_TABLE
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.dynamic_posterior import DynamicPosterior
from salmonpva.models.spawner_recruit.fit.dynamic_priors import CURVE
from salmonpva.models.spawner_recruit.fit.fitting import Fitting, fittings, residual_moments
from salmonpva.models.spawner_recruit.fit.least_squares import fit_curve
from salmonpva.models.spawner_recruit.fit.productivity import tabulate_productivity
from salmonpva.models.spawner_recruit.start import returns_of
from salmonpva.models.spawner_recruit.tables import DIAGNOSTICS_TABLE, DRIFT_TABLE

_STATE_DRAWS = 2000  # at least; for the band about productivity through time
_FEW_EFFECTIVE_DRAWS = 2000
_MOSTLY_PRIOR = 0.85  # warn when the posterior sd of productivity exceeds this share of the prior's
_FAR_FROM_PRIOR = 3  # prior sds
_OUTLIER = 3.5  # sds; about one brood in 2,000 by chance
_PATTERN = 2.6  # standard errors; about one fit in 100 by chance
_WORDS = (
    "productivity",
    "capacity",
    "the scatter of recruits",
    "autocorrelation",
    "the size of the drift",
    "the covariate's effect",
)


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    return [_fit(fitting) for fitting in fittings(history, analysis, tables)]


def _best_lag(sample: Sample) -> int | None:
    def squared_error(lag: int) -> float:
        once = np.ones((1, sample.years.size))
        return fit_curve(
            CURVES[CURVE], sample.spawners, sample.recruits, sample.index[lag], once
        ).rss[0]

    return min(sample.index, key=squared_error, default=None)


def _fit(fitting: Fitting) -> Ensemble:
    sample, wanted = fitting.sample, fitting.options.draws
    posterior = DynamicPosterior(sample, fitting.options.priors, _best_lag(sample))
    points, effective = posterior.sample(fitting.random("posterior"), fitting.effective_draws)
    kept = np.resize(points, (max(wanted, _STATE_DRAWS), posterior.size))
    draws, drift = posterior.with_states(posterior.parameters(kept), fitting.random("states"))

    tabulate_productivity(sample, fitting.labels, fitting.tables)
    fitting.describe(posterior.parameters(points))
    fitting.tables.add(
        DRIFT_TABLE,
        **fitting.labels,
        brood_year=sample.years[0] + np.arange(len(drift)),
        **interval((draws.a * np.exp(drift)).T),
        relative=np.exp(interval(drift.T)["median"]),
        p_below_usual=(drift < 0).mean(axis=1),
    )
    assert draws.trend is not None
    trend = lasting_trend.summary(draws.trend, posterior.priors.trend)
    fitting.tables.add(LASTING_TRENDS_TABLE, **fitting.labels, quantity="productivity", **trend)
    found = posterior.one_step_residuals(posterior.parameters(interval(points)["median"][None]))
    one_step_residuals = Series(sample.years, (found.errors / np.sqrt(found.variances))[:, 0])
    _diagnose(fitting, one_step_residuals.values, points, effective)
    returns = returns_of(fitting.history.runs)
    shares = [returns.rows(s.settings.ages).mean(axis=0) for s in fitting.analysis.scenarios]
    projected = posterior.priors.projected(draws.first(wanted), [*shares, np.ones(1)][0])
    return fitting.ensemble(projected, one_step_residuals=one_step_residuals)


def _diagnose(fitting: Fitting, standard: Floats, points: Floats, effective: float) -> None:
    years, centre = fitting.sample.years, fitting.options.priors.in_sds(interval(points)["median"])
    worst, strained = int(np.abs(standard).argmax()), int(np.abs(centre).argmax())
    pattern = float(residual_moments(standard[None], years)[1][0])
    prior_share = float(points[:, 0].std())
    checks = {
        "effective_draws": (
            effective,
            effective < _FEW_EFFECTIVE_DRAWS,
            f"The fit rests on only {effective:,.0f} effective draws, so its figures are rough.",
        ),
        "prior_share": (
            prior_share,
            prior_share > _MOSTLY_PRIOR,
            (
                "The broods say little about productivity at low numbers, so the risk leans on the"
                " prior."
            ),
        ),
        "prior_conflict": (
            abs(centre[strained]),
            abs(centre[strained]) > _FAR_FROM_PRIOR,
            (
                f"The estimate of {_WORDS[strained]} lies far outside what is usual for salmon, and"
                " the prior holds it back. Check the data."
            ),
        ),
        "largest_surprise": (
            abs(standard[worst]),
            abs(standard[worst]) > _OUTLIER,
            (
                f"The {years[worst]} brood is further from the model than chance explains. Check"
                " its counts and ages."
            ),
        ),
        "surprise_autocorrelation": (
            pattern,
            abs(pattern) * np.sqrt(years.size) > _PATTERN,
            "Good and bad broods follow a pattern that the model does not capture.",
        ),
    }
    for check, (value, poor, message) in checks.items():
        fitting.tables.add(
            DIAGNOSTICS_TABLE, **fitting.labels, check=check, value=value, poor=bool(poor)
        )
        if poor:
            fitting.warn(message)
