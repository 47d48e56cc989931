"""The parts of a life cycle: its stages, the forms that their rates take, and its hatchery."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from salmonpva.base import limits
from salmonpva.base.strict import Fish, Listed, Name, Strict, Whole, one_of, shape_of
from salmonpva.data.settings import Source


def _a_share(value: float) -> float:
    if not 0 <= value <= 1:
        raise ValueError(f"{value:g} is not a share of the fish, which lies between 0 and 1")
    return value


def _a_survival(value: float) -> float:
    if not 0 <= value <= 1:
        raise ValueError(f"a survival of {value:g} is not between 0 and 1; write 35% as 0.35")
    return value


def _by_age(number: Any) -> Any:
    """One number, or one for each year of age. The last holds for any later years."""
    return Annotated[list[number], Listed, Field(min_length=1, max_length=limits.OLDEST_AGE)]


def _form(given: Any) -> str | None:
    """Name the form in which a rate was given. A mapping is recognised by its keys."""
    if shape_of(given) != "mapping":
        return "number" if shape_of(given) in ("number", "list") else None
    keys = type(given).model_fields if isinstance(given, BaseModel) else given
    leads = ("mean", "resample", "fitted_from", "analysis", "female", "male")
    return next((key for key in leads if key in keys), "mapping")


Share = Annotated[float, AfterValidator(_a_share)]
Multiplier = Annotated[float, Field(ge=0, le=1e6)]
_Age = Annotated[Whole, Field(ge=1, le=limits.OLDEST_AGE)]
_Shares: Any = _by_age(Share)
_Survivals: Any = _by_age(Annotated[float, AfterValidator(_a_survival)])
_Fecundities: Any = _by_age(Annotated[float, Field(ge=0, le=1e6)])


class VaryingSurvival(Strict):
    """A survival that is drawn each year from a beta distribution."""

    mean: Annotated[_Survivals, Field(description="Its mean, or one for each year of age.")]
    sd: Annotated[float | None, Field(ge=0, description="Its standard deviation.")] = None
    concentration: Annotated[
        float | None, Field(gt=0, description="α + β, in place of `sd`. More means steadier.")
    ] = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.sd is None) == (self.concentration is None):
            raise ValueError("give either 'sd' or 'concentration'")
        for mean in self.mean:
            if self.sd and self.sd**2 >= mean * (1 - mean):
                raise ValueError(
                    f"a survival with a mean of {mean:g} cannot have an sd of {self.sd:g}; keep it "
                    f"under {(mean * (1 - mean)) ** 0.5:.3g}"
                )
        return self


class VaryingEggs(Strict):
    """A fecundity that is drawn each year from a gamma distribution."""

    mean: Annotated[_Fecundities, Field(description="Its mean, or one for each year of age.")]
    sd: Annotated[float, Field(ge=0, le=1e6, description="Its standard deviation.")]


class ResampledRate(Strict):
    """A rate that is drawn each year from those in a table."""

    resample: Annotated[Source, Field(description="A table with a row for each `year`.")]
    column: Annotated[Name, Field(description="The column of rates, or of survivors.")]
    out_of: Annotated[Name | None, Field(description="The column of fish at the start.")] = None


class ResampledAges(Strict):
    """Ages that are drawn for each brood from those in a table."""

    resample: Annotated[Source, Field(description="A table of `year`, `age_3`, `age_4`, …")]


class FittedSurvival(Strict):
    """A Beverton-Holt curve, fitted to two stages' observed counts of the same brood years."""

    fitted_from: Annotated[Name, Field(description="The stage that leads to this one.")]


class TaggedSurvival(Strict):
    """A survival from a `cjs` or `barker` analysis in this study, with its uncertainty."""

    analysis: Annotated[Name, Field(description="The analysis.")]
    intervals: Annotated[
        list[Annotated[Whole, Field(ge=1)]],
        Listed,
        Field(min_length=1, description="Those that the stage spans; 1 follows occasion 1."),
    ]
    model: Annotated[
        Name | None,
        Field(description="By default, the best by AICc that can tell those intervals' survival."),
    ] = None


class SharesBySex(Strict):
    """Shares that differ between the sexes."""

    female: Annotated[_Shares, Field(description="Of females; or one for each year of age.")]
    male: Annotated[_Shares, Field(description="Of males; or one for each year of age.")]


class ObservedCounts(Strict):
    """Counts of a stage, to compare with the model or to fit a curve to."""

    table: Annotated[Source, Field(description="A table with a row for each `year`.")]
    column: Annotated[Name, Field(description="The column of fish.")]
    origin: Annotated[
        Literal["all", "natural", "hatchery"], Field(description="Which fish were counted.")
    ] = "all"


_RATES = {"number": _Survivals, "mean": VaryingSurvival, "resample": ResampledRate}
_Survival: Any = one_of(
    _form,
    "Give a number, a list, or a mapping with mean, resample, fitted_from or analysis",
    **_RATES,
    fitted_from=FittedSurvival,
    analysis=TaggedSurvival,
)
_PLAIN_FORMS = "Give a number, a list, or a mapping with mean or resample"
_Repeat: Any = one_of(_form, _PLAIN_FORMS, **_RATES)
_Eggs: Any = one_of(
    _form, _PLAIN_FORMS, number=_Fecundities, mean=VaryingEggs, resample=ResampledRate
)
_Ages: Any = one_of(
    _form,
    "Give each age and its share, or a mapping with resample",
    mapping=Annotated[dict[_Age, Share], Field(min_length=1)],
    resample=ResampledAges,
)
_Route: Any = one_of(
    _form,
    "Give a share, a list of them, or a mapping with female and male",
    number=_Shares,
    female=SharesBySex,
    male=SharesBySex,
)
_Next: Any = one_of(
    lambda given: "mapping" if shape_of(given) == "mapping" else "word",
    "Give a stage, or stages and their shares",
    word=Name,
    mapping=Annotated[dict[Name, _Route], Field(min_length=1)],
)


class StageConfig(Strict):
    """One stage of life. Its abundance is the fish that come through it alive."""

    survival: Annotated[_Survival, Field(description="Its survival where fish are few.")] = [1.0]
    capacity: Annotated[
        Fish | None, Field(gt=0, description="The most survivors, of all ages and origins.")
    ] = None
    years: Annotated[
        Whole, Field(ge=0, le=limits.OLDEST_AGE, description="How long it takes every fish.")
    ] = 0
    ages: Annotated[
        _Ages | None, Field(description="In place of `years`: survivors' total ages at its end.")
    ] = None
    max_years: Annotated[
        _Age | None,
        Field(description="In place of `years`: fish stay year by year, with survival in each."),
    ] = None
    next: Annotated[
        _Next | None,
        Field(description="A stage, or stages and their shares. By default the one listed next."),
    ] = None
    eggs: Annotated[
        _Eggs | None, Field(description="Its fish spawn, and a female lays this many.")
    ] = None
    repeat: Annotated[
        _Repeat | None, Field(description="The share that survive spawning and rejoin their class.")
    ] = None
    observed: Annotated[ObservedCounts | None, Field(description="Counts of its fish.")] = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if sum(map(bool, (self.years, self.ages, self.max_years))) > 1:
            raise ValueError("give only one of 'years', 'ages' and 'max_years'")
        if self.eggs and (self.next or self.max_years):
            raise ValueError("fish that lay eggs have no 'next' or 'max_years'; see 'repeat'")
        if self.repeat and not self.eggs:
            raise ValueError("'repeat' is for a stage that has 'eggs'")
        if self.capacity and isinstance(self.survival, FittedSurvival):
            raise ValueError("a fitted curve has its own capacity; remove 'capacity'")
        if isinstance(self.ages, dict) and abs((total := sum(self.ages.values())) - 1) > 1e-6:
            raise ValueError(f"the shares of its ages add up to {total:g}; make them add up to 1")
        return self


class HatcheryChanges(Strict):
    """How a hatchery is run. A scenario may change these."""

    broodstock: Annotated[Fish, Field(description="The fish that it takes each year.")] = 0
    max_share: Annotated[
        Share, Field(description="The largest share of the stage's fish that it may take.")
    ] = 1
    young_per_fish: Annotated[
        Multiplier, Field(description="Young released for each fish taken, of either sex.")
    ] = 0
    relative_survival: Annotated[
        dict[Name, Multiplier],
        Field(description="By stage, its fish's survival as a multiple of natural fish's."),
    ] = {}
    rrs: Annotated[
        float, Field(ge=0, le=10, description="Its fish's relative success in the river.")
    ] = 1
    stop_year: Annotated[
        Whole | None,
        Field(ge=0, description="The last projected year in which it takes broodstock."),
    ] = None


class HatcheryConfig(HatcheryChanges):
    """A hatchery. It takes natural and hatchery fish as they come."""

    collects: Annotated[Name, Field(description="The stage whose survivors it takes.")]
    releases: Annotated[Name, Field(description="The stage whose survivors its young join.")]
    age: Annotated[_Age, Field(description="Years from taking broodstock to release.")]
    broodstock: Annotated[Fish, Field(description="The fish that it takes each year.")]
    young_per_fish: Annotated[Multiplier, Field(description="Young released for each fish taken.")]
