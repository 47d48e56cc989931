"""The settings and parameters of spawner-recruit analyses."""

from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.data.aged_harvest import Selectivity
from salmonpva.data.lines import Lines
from salmonpva.data.population import Series
from salmonpva.engine.analysis import Settings
from salmonpva.engine.steps import Steps, times, value_in
from salmonpva.models.spawner_recruit.harvest import FixedRate, Rule

WITH_HATCHERY = "hatchery_goes_on"  # the second scenario of a default analysis
LAGS = (-2, -1, 0, 1, 2)
COMPLETE = 0.9  # a brood is complete once the run is known for this share of its ages


@dataclass(frozen=True)
class Covariate:
    name: str
    window: int
    lags: tuple[int, ...]  # to choose among
    autocorrelation: float | None = None  # of its future, in place of its own


@dataclass(frozen=True, kw_only=True)
class BroodChoice:
    """Which broods an analysis fits."""

    first: int | None = None
    last: int | None = None
    minimum: int = 8
    covariate: Covariate | None = None
    ages: tuple[float, ...] | None = None  # shares by total age, used if there are no samples
    least_coverage: float = COMPLETE  # less only for a fit that allows for the error it brings
    every_count: bool = False  # it fits zeros, and recent years whose losses must be assumed


@dataclass(frozen=True)
class Draws:
    """A table of parameter draws for one curve: what every fit yields, and what a user can give."""

    curve: str
    a: Floats
    capacity: Floats
    sigma: Floats
    rho: Floats
    _: KW_ONLY
    c: Floats | None = None  # the covariate's effect on ln R
    lag: Floats | None = None  # whole years
    # A second, slower deviation of ln R: its long-run sd and its autocorrelation.
    drift_sd: Floats | None = None
    drift_rho: Floats | None = None
    # The two deviations' values in one brood year. Without these they start at random.
    state_year: int | None = None
    state_deviation: Floats | None = None
    state_drift: Floats | None = None
    return_sd: Floats | None = None  # of each year's ln run, about what its broods would give
    # A lasting trend in ln R: its slope a year, and its part in the brood of `state_year`.
    trend: Floats | None = None
    state_trend: Floats | None = None
    # A fit's own estimates for `start: recent`, as draws × years up to the last count. The recruits
    # are whole broods, fish still at sea included. Where one is NaN, the curve gives it.
    recent_spawners: Floats | None = None
    recent_recruits: Floats | None = None

    @property
    def state(self) -> Floats | None:
        """How far the drift and the trend together had moved ln R by `state_year`."""
        parts = [part for part in (self.state_drift, self.state_trend) if part is not None]
        return np.sum(parts, axis=0) if parts else None

    def first(self, count: int) -> "Draws":
        columns: dict[str, Any] = {
            name: values[:count]
            for name, values in vars(self).items()
            if isinstance(values, np.ndarray)
        }
        return replace(self, **columns)


@dataclass(frozen=True)
class Priors:
    """Bounds of the Bayesian Ricker's uniform priors."""

    a: tuple[float, float]
    b: tuple[float, float]
    sigma: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class FitOptions:
    broods: BroodChoice
    curves: tuple[str, ...]
    draws: int
    replicates: int
    priors: Any = None  # the estimator's own
    given: dict[float, tuple[Draws, ...]] = field(default_factory=dict)  # by rrs
    fits_broods: bool = True
    mean_form: bool = False  # whether benchmarks use mean recruits, rather than median


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings(Settings):
    """One scenario's settings for the spawner-recruit engine."""

    start: Literal["recent", "capacity", "equilibrium"] | float
    ages: Literal["resample", "mean", "by_brood"] | tuple[float, ...]  # shares by total age
    deviations: Literal["residuals", "fitted"]
    rho: float | None
    bias_correction: bool
    harvest: Rule | Steps[Rule]
    harvest_cv: float
    forecast_cv: float
    max_harvest: float
    other_mortality: Rule | Steps[Rule]
    hatchery_spawners: Rule | Steps[Rule]  # whose rates are numbers of fish
    survival: float | Steps[float]
    capacity: float | Steps[float]
    failure_below: float
    depensation_below: float | None
    ceiling: float | None
    covariate_shift: float
    covariate_trend: float

    def varied(self, **changes: Any) -> Self:
        if "harvest" in changes:
            changes["harvest"] = FixedRate(changes["harvest"])
        return replace(self, **changes)

    def scaled(self, survival: float) -> Self:
        return replace(self, survival=times(self.survival, survival))

    def level(self, vary: str, stage: str | None = None) -> float:
        return value_in(getattr(self, vary))


@dataclass(frozen=True)
class Returns:
    """What is known of the ages at return. Column `k` is age `k`."""

    samples: Floats  # of return years
    maturation: Floats | None  # of broods, where enough were aged

    def rows(self, ages: str | tuple[float, ...]) -> Floats:
        """The rows of shares that broods draw from, up to the oldest age."""
        if isinstance(ages, tuple):
            rows = np.array([ages])
        elif ages == "by_brood" and self.maturation is not None:
            rows = self.maturation[None]
        else:
            rows = self.samples if ages == "resample" else self.samples.mean(axis=0, keepdims=True)
        return rows[:, : np.flatnonzero(rows.any(axis=0))[-1] + 1]


@dataclass(frozen=True, kw_only=True)
class FittedStock:
    """The inputs of a projection: a population's parameter draws and its recent record."""

    draws: Draws
    equilibrium: Floats  # NaN for a draw that has none
    residuals: tuple[Floats, Floats] | None  # σ and ρ of each draw's own residuals
    recent: Floats  # effective spawners up to `last_year`
    last_year: int
    returns: Returns
    harvest: Series
    other_mortality: Series
    full_seeding: float | None
    lines: Lines
    hatchery: Series
    rrs: float
    selectivity: Selectivity | None  # where harvest is by age
    covariate: Series | None = None
    covariate_window: int = 1
    covariate_rho: float = 0

    @property
    def equilibrium_or_capacity(self) -> Floats:
        """Each draw's reference abundance for full seeding and for the ceiling."""
        return np.where(np.isnan(self.equilibrium), self.draws.capacity, self.equilibrium)

    def deviations(self, source: str, rho: float | None = None) -> tuple[Floats, Floats]:
        """Each draw's σ and ρ, under a scenario's settings `deviations` and `rho`."""
        sigma, own = self.draws.sigma, self.draws.rho
        if source == "residuals" and self.residuals:
            sigma, own = self.residuals
        return sigma, own if rho is None else np.full(sigma.shape, rho)
