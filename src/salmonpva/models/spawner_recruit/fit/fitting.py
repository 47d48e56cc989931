"""The steps that every spawner-recruit fit ends with: its tables, and an `Ensemble` to project."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, Ints, interval
from salmonpva.base.notes import ASIDE, USUAL, Note
from salmonpva.base.sampling import EFFECTIVE_DRAWS
from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.data.population import Series
from salmonpva.data.runs import Runs
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.covariate import future_autocorrelation, index_at
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.goals import tabulate_goals
from salmonpva.models.spawner_recruit.start import recent_spawners, returns_of
from salmonpva.models.spawner_recruit.stock import Draws, FitOptions, FittedStock, Returns
from salmonpva.models.spawner_recruit.tables import (
    COVARIATES_TABLE,
    CURVES_TABLE,
    DRIFT_COLUMNS,
    FITS_TABLE,
    RESIDUALS_TABLE,
)

_SMALLEST_SAMPLE = 30  # fewer given rows are taken as all the cases, not as a sample of them


@dataclass(frozen=True)
class Fitting:
    """One analysis of one population at one rrs, while it is being fitted."""

    history: History
    analysis: Analysis
    rrs: float
    tables: ResultTables

    @property
    def options(self) -> FitOptions:
        return self.analysis.options

    @property
    def sample(self) -> Sample:
        return self.history.samples[self.analysis.name, self.rrs]

    @property
    def labels(self) -> dict[str, Any]:
        return {"analysis": self.analysis.name, "rrs": self.rrs}

    @property
    def effective_draws(self) -> int:
        """The effective sample size to aim for. Reported intervals need more than hindcasts."""
        enough = min(2 * self.options.draws, EFFECTIVE_DRAWS)
        return EFFECTIVE_DRAWS if self.history.reported else enough

    def random(self, purpose: str) -> np.random.Generator:
        assessment = self.history.assessment
        return stream(assessment.seed, assessment.population.name, "fit", purpose)

    def warn(self, message: str, gravity: int = USUAL) -> None:
        self.tables.note(Note("warning", message, analysis=self.analysis.name, gravity=gravity))

    def residuals(self, draws: Draws) -> Floats:
        """Return the residuals of ln R about the curve, as draws × broods."""
        sample, curve = self.sample, CURVES[draws.curve]
        left = np.log(sample.recruits) - curve.log_recruits(
            sample.spawners, draws.a[:, None], draws.capacity[:, None]
        )
        if draws.c is not None and draws.lag is not None:
            years = sample.years + draws.lag.astype(int)[:, None]
            left -= draws.c[:, None] * np.nan_to_num(self._index(years))
        return left

    def _index(self, years: Any) -> Floats:
        covariate = self.options.broods.covariate
        assert covariate is not None
        series = self.history.assessment.population.covariates[covariate.name]
        span = np.arange(years.min(), years.max() + 1)
        return index_at(series, covariate.window, span)[years - span[0]]

    def describe(self, draws: Draws, at_bound: dict[str, float] | None = None) -> None:
        """Tabulate the parameters, the curve and its residuals."""
        if not self.history.reported:
            return
        curve, labels = CURVES[draws.curve], self.labels | {"curve": draws.curve}
        parameters = {
            "a": draws.a,
            "b": curve.convert(draws.a, draws.capacity),
            "sigma": draws.sigma,
        }
        if draws.c is not None and draws.lag is not None:
            parameters |= {"c": draws.c, "lag": draws.lag}
        if draws.rho.any():
            parameters["rho"] = draws.rho
        if draws.drift_sd is not None:
            parameters["drift_sd"] = draws.drift_sd
        for name, values in parameters.items():
            share = (at_bound or {}).get(name, 0.0)
            self.tables.add(
                FITS_TABLE, **labels, parameter=name, **interval(values), at_bound=share
            )

        some, fitted = draws.first(2000), self.options.fits_broods
        reach = self.sample.spawners.max() * 1.15 if fitted else np.median(some.capacity) * 2
        spawners = reach * np.linspace(0, 1, 41) ** 1.5
        recruits = curve.recruits(spawners, some.a[:, None], some.capacity[:, None])
        self.tables.add(CURVES_TABLE, **labels, spawners=spawners, **interval(recruits))
        if fitted:
            residual = interval(self.residuals(some))["median"]
            lagged = {}
            if some.c is not None and some.lag is not None:
                index = self._index(self.sample.years + int(np.median(some.lag)))
                lagged = {"index": index, "effect": np.median(some.c) * index}
            self.tables.add(
                RESIDUALS_TABLE, **labels, brood_year=self.sample.years, residual=residual, **lagged
            )

    def ensemble(
        self,
        draws: Draws,
        other_prior: Floats | None = None,
        one_step_residuals: Series | None = None,
    ) -> Ensemble:
        """Build the `Ensemble`, and tabulate its draws in the form that `given` reads."""
        population = self.history.assessment.population
        runs = self.history.up_to_date
        curve, covariate = CURVES[draws.curve], self.options.broods.covariate
        series = population.covariates[covariate.name] if covariate else None
        returns, years = returns_of(runs), runs.counts.years
        left = self.residuals(draws) if self.options.fits_broods else None
        stock = FittedStock(
            draws=draws,
            equilibrium=curve.equilibrium(draws.a, draws.capacity),
            residuals=None if left is None else residual_moments(left, self.sample.years),
            recent=self._recent_spawners(runs, returns),
            last_year=int(years[-1]) if years.size else int(series.years[-1]) if series else 0,
            returns=returns,
            harvest=runs.harvest_record,
            other_mortality=runs.other_record,
            full_seeding=population.full_seeding,
            lines=runs.lines,
            hatchery=runs.hatchery_record,
            rrs=self.rrs,
            selectivity=runs.selectivity,
            covariate=series,
            covariate_window=covariate.window if covariate else 1,
            covariate_rho=future_autocorrelation(series, covariate) if covariate and series else 0,
        )
        starts = {scenario.settings.start for scenario in self.analysis.scenarios}
        if "equilibrium" in starts and (failing := np.isnan(stock.equilibrium).mean()):
            some = (
                "The curve" if failing == 1 else f"In {max(failing, 0.01):.0%} of draws, the curve"
            )
            self.warn(
                f"{some} cannot replace its spawners, so its equilibrium, the start, is no fish."
            )
        if draws.state_year and draws.state_year > stock.last_year:
            self.warn(
                f"The parameters give the state of the {draws.state_year} brood, but no count "
                "reaches that year. It is taken as the state just before the projection."
            )
        sigma, rho = draws.sigma, draws.rho
        if self.analysis.scenarios:
            first = self.analysis.scenarios[0].settings
            sigma, rho = stock.deviations(first.deviations, first.rho)
        if self.history.reported:
            self._benchmarks(draws, sigma)
        if self.analysis.draws_table:
            self.tables.add(
                self.analysis.draws_table,
                rrs=self.labels["rrs"],
                curve=draws.curve,
                a=draws.a,
                b=curve.convert(draws.a, draws.capacity),
                sigma=sigma,
                rho=rho,
                c=draws.c,
                lag=draws.lag,
                **{name: getattr(draws, name) for name in DRIFT_COLUMNS},
            )
        if covariate and series:
            index = index_at(series, covariate.window, series.years)
            if not self.tables.row(COVARIATES_TABLE, analysis=self.analysis.name):
                self.tables.add(
                    COVARIATES_TABLE,
                    analysis=self.analysis.name,
                    year=series.years,
                    value=series.values,
                    index=index,
                )
        count = draws.a.size
        sampled = not self.options.given or count >= _SMALLEST_SAMPLE
        return Ensemble(
            self.analysis.name,
            self.rrs,
            draws.curve,
            draws=count,
            replicates=self.options.replicates,
            inputs=stock,
            last_year=stock.last_year,
            sampled=sampled,
            other_prior=other_prior,
            one_step_residuals=one_step_residuals
            or (Series() if left is None else _one_step_residuals(left, self.sample.years)),
        )

    def _benchmarks(self, draws: Draws, sigma: Floats) -> None:
        labels = self.labels | {"curve": draws.curve}
        population = self.history.assessment.population
        tabulate_goals(draws, sigma if self.options.mean_form else None, labels, self.tables)
        fished = (self.history.runs.harvest_rate > 0).any()
        if not (self.options.given or population.recruits.years.size or fished):
            self.warn(
                "The record has no harvest. If the run was fished, its benchmarks describe only the"
                " surplus left after fishing.",
                ASIDE,
            )

    def _recent_spawners(self, runs: Runs, returns: Returns) -> Floats:
        all_settings = [scenario.settings for scenario in self.analysis.scenarios]
        seeded = [returns.rows(f.ages).shape[1] - 1 for f in all_settings if f.start == "recent"]
        notes: list[Note] = []
        recent = recent_spawners(runs, self.rrs, max(seeded), notes) if seeded else np.zeros(0)
        if returns.maturation is None and any(future.ages == "by_brood" for future in all_settings):
            message = (
                "Too few broods were aged, so the return years' mean shares serve as maturation."
            )
            notes.append(Note("info", message, table="ages"))
        self.tables.note(*(replace(note, analysis=self.analysis.name) for note in notes))
        return recent


def residual_moments(residuals: Floats, years: Ints) -> tuple[Floats, Floats]:
    """Each draw's sd, and its autocorrelation over broods of adjacent years."""
    centred = residuals - residuals.mean(axis=1, keepdims=True)
    squares = (centred**2).sum(axis=1)
    lagged = (centred[:, 1:] * centred[:, :-1])[:, np.diff(years) == 1].sum(axis=1)
    return np.sqrt(squares / (years.size - 1)), lagged / np.maximum(squares, 1e-300)


def _one_step_residuals(residuals: Floats, years: Ints) -> Series:
    """Return the mean residuals with their AR(1) autocorrelation removed."""
    left = residuals.mean(axis=0) - residuals.mean()
    kept = residual_moments(left[None], years)[1] ** np.diff(years)
    return Series(years, np.append(left[0], (left[1:] - kept * left[:-1]) / np.sqrt(1 - kept**2)))


def fittings(history: History, analysis: Analysis, tables: ResultTables) -> list[Fitting]:
    return [Fitting(history, analysis, rrs, tables) for rrs in analysis.rrs if rrs is not None]


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    """Build the ensembles of the method `given`, whose parameters the user supplies."""
    ensembles = []
    for fitting in fittings(history, analysis, tables):
        for draws in fitting.options.given[fitting.rrs]:
            fitting.describe(draws)
            ensembles.append(fitting.ensemble(draws))
    return ensembles
