"""The settings that every spawner-recruit method has. A method only changes their defaults."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from salmonpva.base import limits
from salmonpva.base.names import suggest
from salmonpva.base.strict import Fish, Listed, Name, Rate, Strict, Whole, one_of, shape_of
from salmonpva.data.settings import Needs
from salmonpva.engine.analysis import Reliability
from salmonpva.engine.settings import (
    CorrelationSetting,
    Projected,
    Threshold,
    Years,
    no_repeats,
    or_schedule,
)
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.settings.harvest import (
    Harvest,
    HatcherySpawners,
    OtherMortality,
    Period,
)
from salmonpva.models.spawner_recruit.stock import COMPLETE


def _sum_to_one(shares: dict[int, float]) -> dict[int, float]:
    if abs(sum(shares.values()) - 1) > 0.011:
        raise ValueError(f"the age shares sum to {sum(shares.values()):g}, not 1")
    return shares


def _known_curve(name: str) -> str:
    if name not in CURVES:
        raise ValueError(f"there is no curve '{name}' ({suggest(name, CURVES)})")
    return name


_Age = Annotated[Whole, Field(ge=1, le=limits.OLDEST_AGE)]
_Shares = Annotated[dict[_Age, Annotated[float, Field(ge=0)]], AfterValidator(_sum_to_one)]
_Ages: Any = one_of(
    shape_of,
    "Give by_brood, resample, mean, or {age: share}",
    word=Literal["by_brood", "resample", "mean"],
    mapping=_Shares,
)
_Start: Any = one_of(
    shape_of,
    "Give a number of spawners, recent, capacity or equilibrium",
    number=Fish,
    word=Literal["recent", "capacity", "equilibrium"],
)
_Lag: Any = one_of(
    shape_of,
    "Give a number of years, or best",
    number=Annotated[Whole, Field(ge=-limits.OLDEST_AGE, le=limits.OLDEST_AGE)],
    word=Literal["best"],
)
_Multiplier = Annotated[float, Field(gt=0, le=1000)]
_Change: Any = or_schedule(_Multiplier)
_Harvest: Any = or_schedule(Harvest)
_OtherMortality: Any = or_schedule(OtherMortality)
_HatcherySpawners: Any = or_schedule(HatcherySpawners)

Start = Annotated[
    _Start,
    Field(
        description="Spawners of the past broods: `recent`, `capacity`, `equilibrium` or a number."
    ),
]
AgeShares = Annotated[
    _Ages,
    Field(
        description=(
            "Maturation: `by_brood`, the `mean` of return years, `resample` one for each brood, or"
            " `{age: share}`."
        )
    ),
]
Deviations = Annotated[
    Literal["residuals", "fitted"],
    Field(description="Take σ and ρ from each draw's own `residuals`, or as `fitted`."),
]
FailureBelow = Annotated[
    Threshold | None,
    Field(description="Spawners below which a brood fails: a number, `qet` or `crt`."),
]
Curves = Annotated[
    list[Annotated[str, AfterValidator(_known_curve)]],
    Field(min_length=1, description=f"Any of {', '.join(f'`{name}`' for name in CURVES)}."),
    AfterValidator(no_repeats),
    Listed,
]


class ScenarioConfig(Strict):
    """The settings that a scenario may change."""

    years: Years = 100
    start: Start = "recent"
    ages: AgeShares = "by_brood"
    deviations: Deviations = "fitted"
    rho: Annotated[
        float | None, Field(gt=-1, lt=1, description="An autocorrelation to replace each draw's.")
    ] = None
    bias_correction: Annotated[
        bool, Field(description="Subtract σ²/2, so that the curve gives mean recruits.")
    ] = False
    harvest: Annotated[
        _Harvest,
        Field(
            description=(
                "`recent`, `observed`, `max`, `{first, last}`, a rate, a"
                " [rule](methods.md#harvest-rules) or a [schedule](methods.md#schedules)."
            )
        ),
    ] = "recent"
    harvest_cv: Annotated[
        float, Field(ge=0, le=10, description="The CV of the realised rate about its target.")
    ] = 0.0
    forecast_cv: Annotated[
        float,
        Field(ge=0, le=10, description="The CV of the forecast of the run that a rule goes by."),
    ] = 0.0
    max_harvest: Annotated[
        Rate, Field(description="The cap on a fixed catch, and on a rate that has error.")
    ] = 0.85
    hatchery_spawners: Annotated[
        _HatcherySpawners,
        Field(
            description=(
                "Those that join in future: `none`, `recent`, `observed`, a number or a schedule."
            )
        ),
    ] = "none"
    other_mortality: Annotated[
        _OtherMortality,
        Field(description="`recent`, `observed`, `max`, `{first, last}`, a rate or a schedule."),
    ] = "recent"
    survival: Annotated[
        _Change, Field(description="Multiplies recruits. It may be a schedule.")
    ] = 1.0
    capacity: Annotated[
        _Change, Field(description="Multiplies the habitat. It may be a schedule.")
    ] = 1.0
    failure_below: FailureBelow = "qet"
    depensation_below: Annotated[
        Threshold | None, Field(description="Spawners below which recruitment is reduced.")
    ] = None
    ceiling: Annotated[
        _Multiplier | None,
        Field(description="Caps spawners and recruits, in times the equilibrium."),
    ] = None
    covariate_shift: Annotated[
        float, Field(description="Added to the covariate's future mean.")
    ] = 0.0
    covariate_trend: Annotated[float, Field(description="Its change in each future year.")] = 0.0


class BroodsConfig(Period):
    """Which brood years to fit."""

    minimum: Annotated[Whole, Field(ge=5, description="With fewer, a population is skipped.")] = 8


class CovariateConfig(Strict):
    """An environmental series that shifts recruitment."""

    name: Annotated[Name, Field(description="A column of the covariates table.")]
    window: Annotated[
        Whole, Field(ge=1, le=51, description="Years in its centred moving average.")
    ] = 7
    lag: Annotated[_Lag, Field(description="Years after the brood year, or `best` of −2 to 2.")] = (
        "best"
    )
    autocorrelation: Annotated[
        float | None,
        Field(gt=-1, lt=1, description="Of its future; by default its own. CAPM's is 0."),
    ] = None

    @field_validator("window")
    @classmethod
    def _has_a_centre(cls, window: int) -> int:
        if window % 2 == 0:
            raise ValueError("a centred window needs an odd number of years")
        return window


class SpawnerRecruit(Projected, ScenarioConfig):
    varies: ClassVar[tuple[str, ...]] = ("survival", "capacity", "harvest", "start")
    estimator: ClassVar[str]  # a module of `fit`
    reliability: ClassVar[Reliability] = Reliability(benchmark_rank=2)
    failure_share_of_crt: ClassVar[float] = 0  # what no `failure_below` means
    least_coverage: ClassVar[float] = COMPLETE  # of a brood's ages, for it to be fitted
    every_count: ClassVar[bool] = False

    rrs: Annotated[
        list[Annotated[float, Field(ge=0, le=10)]],
        Field(
            min_length=1, description="A hatchery spawner's success relative to a natural one's."
        ),
        AfterValidator(no_repeats),
        Listed,
    ] = [1.0]
    broods: Annotated[BroodsConfig, Field(description="Which broods to fit.")] = BroodsConfig()
    covariate: Annotated[CovariateConfig | None, Field(description="An environmental series.")] = (
        None
    )
    scenarios: Annotated[
        dict[Name, ScenarioConfig | None], Field(description="Named changes to the projection.")
    ] = {}
    correlation: CorrelationSetting = None

    def needs(self, name: str) -> Needs:
        return Needs(covariates=(self.covariate.name,) if self.covariate else ())

    def each_rrs(self) -> list[float] | None:
        return self.rrs

    @model_validator(mode="after")
    def _has_covariate_to_change(self) -> Self:
        scenarios = self.each_scenario().values()
        if not self.covariate and any(s.covariate_shift or s.covariate_trend for s in scenarios):
            raise ValueError("'covariate_shift' and 'covariate_trend' need a 'covariate'")
        return self
