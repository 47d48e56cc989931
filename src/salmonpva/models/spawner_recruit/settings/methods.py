"""Each spawner-recruit method: an estimator, and a set of defaults."""

from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmonpva.base.strict import Strict, Whole
from salmonpva.data.settings import Needs, Source
from salmonpva.engine.analysis import Reliability
from salmonpva.engine.settings import (
    Criteria,
    CriterionConfig,
    DrawCount,
    HindcastSetting,
    LastingTrendConfig,
    LastingTrendSetting,
)
from salmonpva.models.spawner_recruit.fit.dynamic_priors import CURVE, LEAST_COVERAGE
from salmonpva.models.spawner_recruit.parameters import PARAMETERS
from salmonpva.models.spawner_recruit.settings.common import (
    AgeShares,
    Curves,
    Deviations,
    FailureBelow,
    SpawnerRecruit,
    Start,
)


def _generation_below(*thresholds: str) -> dict[str, CriterionConfig]:
    return {
        t: CriterionConfig(threshold=t, rule="average", window="generation") for t in thresholds
    }


class PriorsConfig(Strict):
    """The lower and upper bound of each uniform prior."""

    a: Annotated[tuple[float, float], Field(description="Productivity.")] = (0.001, 20.0)
    b: Annotated[tuple[float, float], Field(description="Density dependence.")] = (0.0, 0.1)
    sigma: Annotated[tuple[float, float], Field(description="The sd of ln R.")] = (0.0, 4.0)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.a[0] <= 0 or not all(0 <= low < high for low, high in (self.a, self.b, self.sigma)):
            raise ValueError(
                "each prior needs 0 ≤ lower < upper, and the lower bound of 'a' above 0"
            )
        return self


class BayesianRicker(SpawnerRecruit):
    """A Ricker curve's posterior, projected as in Falcy (2018)."""

    title: ClassVar[str] = "Bayesian Ricker"
    estimator: ClassVar[str] = "bayesian_ricker"
    default_qet: ClassVar[float] = 100
    reliability: ClassVar[Reliability] = Reliability(benchmark_rank=1)

    method: Literal["bayesian_ricker"]
    curves: Annotated[Curves, Field(description="Only `ricker`.")] = ["ricker"]
    shared_sigma: Annotated[bool, Field(description="Give the study's populations one σ.")] = False
    priors: Annotated[PriorsConfig, Field(description="Bounds of the priors.")] = PriorsConfig()
    ages: AgeShares = "resample"
    deviations: Deviations = "residuals"
    hindcast: HindcastSetting = None

    @model_validator(mode="after")
    def _ricker_only(self) -> Self:
        if self.curves != ["ricker"]:
            raise ValueError(
                "this method fits the ricker curve only; 'method: capm' fits the others"
            )
        return self


class Capm(SpawnerRecruit):
    """Bootstrap fits of several curves, projected as in Chilcote (2007).

    Without `failure_below`, broods fail below a fifth of `crt`.
    """

    title: ClassVar[str] = "Bootstrap curves"
    estimator: ClassVar[str] = "bootstrap"
    failure_share_of_crt: ClassVar[float] = 0.2

    method: Literal["capm"]
    curves: Curves = ["beverton_holt", "ski", "crowbar"]
    draws: Annotated[DrawCount, Field(description="Bootstrap samples for each curve.")] = 1000
    replicates: Annotated[Whole, Field(ge=1, description="Paths for each draw.")] = 100
    start: Start = "capacity"
    ages: AgeShares = "mean"
    failure_below: FailureBelow = None
    criteria: Criteria = _generation_below("crt")
    hindcast: HindcastSetting = None

    @model_validator(mode="after")
    def _covariate_needs_regression(self) -> Self:
        if self.covariate and "mean_rs" in self.curves:
            raise ValueError("mean_rs is estimated without regression, so it takes no covariate")
        return self


class Given(SpawnerRecruit):
    """Parameters from a table: habitat-model values, or another program's posterior."""

    title: ClassVar[str] = "Given parameters"
    estimator: ClassVar[str] = "fitting"

    method: Literal["given"]
    parameters: Annotated[
        Source, Field(description="The table, with one or many rows a population.")
    ]
    curves: Annotated[
        Curves | None, Field(description="Which of the table's curves; all by default.")
    ] = None
    draws: Annotated[DrawCount, Field(description="Use at most this many rows of a curve.")] = (
        100_000
    )
    replicates: Annotated[
        Whole | None, Field(ge=1, description="Paths for each draw; by default enough for 20,000.")
    ] = None
    start: Annotated[Start, Field(description="With no counts, the default is `equilibrium`.")] = (
        "recent"
    )
    criteria: Criteria = _generation_below("qet", "crt")

    def needs(self, name: str) -> Needs:
        return replace(super().needs(name), tables={"parameters": (self.parameters, PARAMETERS)})

    def fewest_draws(self) -> int:
        return 1

    def each_rrs(self) -> None:
        return None


class Dynamic(SpawnerRecruit):
    """A Beverton-Holt curve whose productivity drifts, projected from its present state."""

    title: ClassVar[str] = "Drifting productivity"
    estimator: ClassVar[str] = "dynamic"
    least_coverage: ClassVar[float] = LEAST_COVERAGE
    every_count: ClassVar[bool] = True
    reliability: ClassVar[Reliability] = Reliability(
        benchmark_rank=3,
        benchmark_caution="Benchmarks, goals and rapid status come from the drifting-productivity"
        " model. On simulated populations its escapement benchmarks were half the true values or"
        " less, so they may make a depleted stock look healthy. A Bayesian Ricker fit is a better"
        " guide.",
        harvest_caution="The drifting-productivity model's harvest figures are optimistic: on"
        " simulated populations, its sustainable harvest rate was about 1.5 times the true one.",
        track_record="On rivers that it had not seen, this method gave a fall to half a 30% chance,"
        " on average, and 26% came; it missed the Snake River's collapse.",
    )

    method: Literal["dynamic"]
    failure_below: FailureBelow = None
    curves: Annotated[Curves, Field(description=f"Only `{CURVE}`.")] = [CURVE]
    lasting_trend: LastingTrendSetting = LastingTrendConfig()
    hindcast: HindcastSetting = None

    @model_validator(mode="after")
    def _is_the_tested_model(self) -> Self:
        if self.curves != [CURVE]:
            raise ValueError(
                f"this method fits the {CURVE} curve only; 'method: capm' fits the others"
            )
        if any(s.deviations == "residuals" for s in (self, *self.each_scenario().values())):
            raise ValueError(
                "'deviations: residuals' would count the drift twice; this method fits its own"
            )
        return self


METHODS = (Dynamic, BayesianRicker, Capm, Given)
