"""Spawner-recruit settings in plain words."""

import numpy as np

from salmonpva.base.names import listed, year_ranges
from salmonpva.data.population import Series
from salmonpva.engine import lasting_trend
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.steps import each_step, in_words
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit import dynamic_priors
from salmonpva.models.spawner_recruit.harvest import FixedRate, Matrix, Recorded, Rule
from salmonpva.models.spawner_recruit.stock import (
    COMPLETE,
    FitOptions,
    FittedStock,
    Priors,
    ScenarioSettings,
)

_STARTS = {
    "recent": "the last observed spawners",
    "capacity": "each draw's capacity",
    "equilibrium": "each draw's equilibrium, or no fish where it has none",
}
_AGES = {
    "resample": "one observed year's shares, drawn for each brood",
    "mean": "the mean shares of the return years",
    "by_brood": "the shares at which past broods matured",
}
_DEVIATIONS = {
    "residuals": "the spread and autocorrelation of each draw's own residuals",
    "fitted": "each draw's own σ, and its autocorrelation if it has one",
}


def of_analysis(analysis: Analysis, ensembles: list[Ensemble]) -> dict[str, str]:
    options: FitOptions = analysis.options
    broods, words = options.broods, {}
    words["Curves"] = listed(CURVES[ensemble.curve].title for ensemble in ensembles)
    words["Hatchery spawners' success"] = (
        "the same as a natural fish's"
        if analysis.rrs == (1,)
        else listed(f"{rrs:g}" for rrs in analysis.rrs) + " times a natural fish's"
    )
    if options.fits_broods:
        span = f"{broods.first or 'the first'} to {broods.last or 'the last complete one'}"
        words["Broods"] = f"from {span}; at least {broods.minimum} are needed"
        if broods.least_coverage < COMPLETE:
            words["Incomplete broods"] = (
                f"used, with less weight, once {broods.least_coverage:.0%} of their ages are known"
            )
    if isinstance(priors := options.priors, Priors):
        bounds = {"a": priors.a, "b": priors.b, "σ": priors.sigma}
        words["Priors"] = "uniform: " + ", ".join(
            f"{n} from {low:g} to {high:g}" for n, (low, high) in bounds.items()
        )
        words["Scatter of recruits, σ"] = (
            "shared by the populations" if analysis.needs else "this population's own"
        )
    draws = ensembles[0].inputs.draws
    if isinstance(priors, dynamic_priors.Priors):
        species = "several species" if priors.species == "any" else priors.species
        words["Prior of productivity"] = f"learned from real brood tables of {species}"
        words["Lasting trend in productivity"] = lasting_trend.describe(priors.trend)
    elif draws.trend is not None:
        words["Lasting trend in productivity"] = (
            f"each draw's own; an increase stops after {lasting_trend.YEARS_OF_INCREASE} years"
        )
    if draws.drift_rho is not None:
        words["Drift in productivity"] = (
            f"each draw's own, with a yearly autocorrelation of {np.median(draws.drift_rho):.3g}"
        )
    if draws.state_year:
        words["Present conditions"] = f"carried on from the {draws.state_year} brood"
    if covariate := broods.covariate:
        lag = (
            "the lag that fits best" if len(covariate.lags) > 1 else f"a lag of {covariate.lags[0]}"
        )
        words["Covariate"] = (
            f"{covariate.name}, as a {covariate.window}-year average, at"
            f" {'its given lag' if options.given else lag}. Its future has an"
            f" autocorrelation of {ensembles[0].inputs.covariate_rho:.2f}"
        )
    return words


def of_scenario(settings: ScenarioSettings, stock: FittedStock) -> dict[str, str]:
    deviations = _DEVIATIONS[settings.deviations]
    if settings.rho is not None:
        deviations += f", but with the autocorrelation set to {settings.rho:g}"
    words = {
        "Start": (
            _STARTS[settings.start]
            if isinstance(settings.start, str)
            else f"{settings.start:,g} spawners"
        ),
        "Ages at return": (
            _AGES[settings.ages]
            if isinstance(settings.ages, str)
            else ", ".join(
                f"{share * 100:.3g}% at age {age}"
                for age, share in enumerate(settings.ages)
                if share
            )
        ),
        "Good and bad years": deviations,
        "Lognormal bias correction": "applied" if settings.bias_correction else "none",
        "Harvest": in_words(settings.harvest, lambda rule: rule.describe(stock.harvest)),
        "Hatchery spawners": in_words(
            settings.hatchery_spawners, lambda rule: _fish(rule, stock.hatchery)
        ),
        "Other mortality": in_words(
            settings.other_mortality, lambda rule: rule.describe(stock.other_mortality)
        ),
        "Broods fail below": (
            f"{settings.failure_below:,g} spawners" if settings.failure_below else "never"
        ),
    }
    optional = {
        "Error in the harvest rate": (
            settings.harvest_cv
            and f"a CV of {settings.harvest_cv:g}, with rates capped at {settings.max_harvest:.0%}"
        ),
        "Error in the forecast of the run": settings.forecast_cv
        and f"a CV of {settings.forecast_cv:g}",
        "Harvest by age": stock.selectivity is not None
        and "a rate is that of the most fished age; a recorded or planned year keeps its own ages,"
        " and otherwise, as of late, "
        + listed(
            f"age {age} takes {share:.0%} of it"
            for age, share in enumerate(stock.selectivity.recent)
            if stock.returns.rows(settings.ages)[:, age : age + 1].any()
        ),
        "Change in survival": settings.survival != 1
        and in_words(settings.survival, "× {:g}".format),
        "Change in capacity": settings.capacity != 1
        and in_words(settings.capacity, "× {:g}".format),
        "Recruitment is reduced below": (
            settings.depensation_below and f"{settings.depensation_below:,g} spawners"
        ),
        "Ceiling": settings.ceiling and f"{settings.ceiling:g} times the equilibrium",
        "Shift in the covariate": settings.covariate_shift and f"{settings.covariate_shift:+g}",
        "Trend in the covariate": settings.covariate_trend
        and f"{settings.covariate_trend:+g} a year",
        "Full seeding": (
            any(isinstance(rule, Matrix) for rule in each_step(settings.harvest))
            and (f"{stock.full_seeding:,g} spawners" if stock.full_seeding else "the equilibrium")
        ),
    }
    return words | {setting: value for setting, value in optional.items() if isinstance(value, str)}


def _fish(rule: Rule, record: Series) -> str:
    if isinstance(rule, Recorded):
        chosen = rule.chosen(record)
        years = year_ranges(chosen.years.tolist())
        return (
            f"drawn each year from the counts of {years}, which average {chosen.values.mean():,.0f}"
        )
    assert isinstance(rule, FixedRate)
    return f"{rule.rate:,.0f} a year" if rule.rate else "none"
