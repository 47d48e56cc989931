"""Viability from counts alone."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmonpva.base.strict import Name, Strict, Whole
from salmonpva.engine.analysis import Reliability
from salmonpva.engine.settings import (
    CorrelationSetting,
    HindcastSetting,
    LastingTrendConfig,
    LastingTrendSetting,
    Projected,
    RecentOrNumber,
    Years,
)


class GrowthConfig(Strict):
    """The yearly change in the logarithm of spawners."""

    mean: Annotated[float, Field(ge=-5, le=5, description="Its mean, μ.")]
    sd: Annotated[float, Field(ge=0, le=10, description="Its standard deviation, σ.")]


class WalkConfig(Strict):
    """The settings that a count-based scenario may change."""

    years: Years = 100
    start: Annotated[RecentOrNumber, Field(description="Spawners now: `recent`, or a number.")] = (
        "recent"
    )


class CountsAlone(Projected, WalkConfig):
    varies: ClassVar[tuple[str, ...]] = ("start",)

    replicates: Annotated[
        Whole | None, Field(ge=1, description="Paths for each draw; by default enough for 100,000.")
    ] = None
    scenarios: Annotated[
        dict[Name, WalkConfig | None], Field(description="Named changes to the projection.")
    ] = {}
    hindcast: HindcastSetting = None


class Empirical(CountsAlone):
    """The counts' own level and swings, with priors learned from real runs."""

    title: ClassVar[str] = "Empirical"
    reliability: ClassVar[Reliability] = Reliability(
        track_record="On rivers that it had not seen, this method gave a fall to half a 28% chance,"
        " on average, and 27% came; it missed the Snake River's collapse."
    )

    method: Literal["empirical"]
    lasting_trend: LastingTrendSetting = LastingTrendConfig()
    correlation: CorrelationSetting = None


class CountBased(CountsAlone):
    """A random walk with drift in the logarithm of spawners."""

    title: ClassVar[str] = "Count-based"

    method: Literal["count_based"]
    growth: Annotated[
        GrowthConfig | None, Field(description="Given growth, in place of an estimate.")
    ] = None
    estimator: Annotated[
        Literal["state_space", "dennis"],
        Field(description="How to estimate growth from the counts."),
    ] = "state_space"
    uncertainty: Annotated[
        bool, Field(description="Draw the estimates with their uncertainty.")
    ] = True

    @model_validator(mode="after")
    def _given_or_estimated(self) -> Self:
        if self.growth and "estimator" in self.model_fields_set:
            raise ValueError("give 'growth' or an 'estimator', not both")
        return self


METHODS = (Empirical, CountBased)
