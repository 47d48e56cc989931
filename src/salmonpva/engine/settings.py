"""The settings that methods have in common."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from salmonpva.base import limits
from salmonpva.base.names import suggest
from salmonpva.base.strict import Fish, Listed, Name, Strict, Whole, one_of, shape_of
from salmonpva.data.settings import Needs
from salmonpva.engine.analysis import Reliability
from salmonpva.engine.hindcast.score import SCORED_YEARS
from salmonpva.engine.lasting_trend import TrendPrior

ProjectedYear = Annotated[Whole, Field(ge=1, le=limits.PROJECTED_YEARS)]
Years = Annotated[ProjectedYear, Field(description="How many years to project.")]
DrawCount = Annotated[Whole, Field(ge=1, le=limits.DRAWS)]
Threshold: Any = one_of(
    shape_of, "Give a number of spawners, qet or crt", number=Fish, word=Literal["qet", "crt"]
)
RecentOrNumber: Any = one_of(
    shape_of,
    "Give a number of spawners, or recent",
    number=Annotated[Fish, Field(gt=0)],
    word=Literal["recent"],
)
Window: Any = one_of(
    shape_of,
    "Give a number of years, or generation",
    number=ProjectedYear,
    word=Literal["generation"],
)


def or_schedule(form: Any) -> Any:
    """A value, or `{from: {year: value}}`."""
    steps = Annotated[
        dict[Annotated[Whole, Field(ge=1, le=limits.LAST_YEAR)], form], Field(min_length=1)
    ]
    return one_of(
        lambda given: "steps" if isinstance(given, dict) and "from" in given else "plain",
        "",
        plain=form,
        steps=dict[Literal["from"], steps],
    )


class CriterionConfig(Strict):
    """What counts as extinct, or as too low."""

    threshold: Annotated[Threshold, Field(description="Spawners: a number, `qet` or `crt`.")]
    rule: Annotated[
        Literal["consecutive", "average", "at_year"],
        Field(
            description="Below it in every year of a window, on average over one, or in one year."
        ),
    ]
    window: Annotated[Window | None, Field(description="Years, or `generation`.")] = None
    year: Annotated[
        ProjectedYear | None, Field(description="The last projected year that counts.")
    ] = None
    extinction: Annotated[
        bool | None,
        Field(
            description="`false` for a threshold that is a goal, so that its risk is not called"
            " extinction and gets no category. By default that is so where the threshold is a"
            " number that reaches the population's `recovery_goal`."
        ),
    ] = None

    @model_validator(mode="after")
    def _fits_its_rule(self) -> Self:
        if self.rule == "at_year" and (self.year is None or self.window is not None):
            raise ValueError("the rule at_year needs a 'year' and takes no 'window'")
        if self.rule == "at_year" and self.extinction:
            raise ValueError("the rule at_year cannot mean extinction, as a path may recover")
        if self.rule != "at_year" and self.window is None:
            raise ValueError(f"the rule {self.rule} needs a 'window'")
        return self


FOUR_YEARS_BELOW_QET = {"qet": CriterionConfig(threshold="qet", rule="consecutive", window=4)}
Criteria = Annotated[
    dict[Name, CriterionConfig],
    Field(min_length=1, max_length=50, description="Named criteria. They replace the defaults."),
]


class TargetConfig(Strict):
    """Find the value of one setting that gives a chosen risk."""

    vary: Annotated[
        Literal["survival", "capacity", "harvest", "start"],
        Field(description="The setting to search."),
    ]
    criterion: Annotated[Name | None, Field(description="The criterion; by default the first.")] = (
        None
    )
    risk: Annotated[float, Field(gt=0, lt=1, description="The risk at the last horizon.")]
    stage: Annotated[
        Name | None, Field(description="Of a life cycle, whose survival or capacity to vary.")
    ] = None


def no_repeats(values: list[Any]) -> list[Any]:
    if len(set(values)) < len(values):
        raise ValueError("a value is listed twice")
    return values


class HindcastConfig(Strict):
    """Test the analysis's forecasts against years that it has not seen."""

    years: Annotated[
        Whole, Field(ge=SCORED_YEARS, le=100, description="The length of each forecast.")
    ] = 10
    withhold: Annotated[
        list[Annotated[Whole, Field(lt=limits.YEAR_SPAN)]],
        Field(
            max_length=50,
            description=(
                "Years to cut off the end of the record, for one forecast each. By default `years`,"
                " and 5 and 10 more."
            ),
        ),
        AfterValidator(no_repeats),
        Listed,
    ] = []

    @property
    def withheld(self) -> list[int]:
        return self.withhold or [self.years + more for more in (0, 5, 10)]

    @model_validator(mode="after")
    def _long_enough(self) -> Self:
        if min(self.withheld) < self.years:
            raise ValueError(
                f"each of 'withhold' must be at least the forecast's {self.years} years"
            )
        return self


HindcastSetting = Annotated[
    HindcastConfig | None, Field(description="Forecast the past, and score the forecasts.")
]


CorrelationSetting = Annotated[
    float | None,
    Field(
        ge=0,
        le=1,
        description=(
            "How far a [group's](groups.md) populations share their good and bad years. By default"
            " it is estimated."
        ),
    ),
]


class LastingTrendConfig(Strict):
    """The prior of a [trend that goes on](forecasts.md#lasting-trends)."""

    share: Annotated[
        float, Field(ge=0, le=1, description="The chance that there is one, up or down.")
    ] = TrendPrior.share
    rate: Annotated[
        float, Field(ge=0, le=0.2, description="Its typical slope, in logarithms a year.")
    ] = TrendPrior.rate
    sd: Annotated[float, Field(ge=0.001, le=0.1, description="The sd of its slope about that.")] = (
        TrendPrior.sd
    )

    @property
    def prior(self) -> TrendPrior:
        return TrendPrior(self.share, self.rate, self.sd)


LastingTrendSetting = Annotated[
    LastingTrendConfig, Field(description="How readily a long decline is taken to go on.")
]


class Method(Strict):
    """One entry of `analyses`. A subclass with a `method` of one literal value is a method."""

    title: ClassVar[str]  # in plain words

    method: str

    def needs(self, name: str) -> Needs:
        """What the analysis of this name reads, beyond the study's usual tables."""
        return Needs()

    def each_rrs(self) -> list[float] | None:
        """Return its values of relative reproductive success, or None if its data set them."""
        return []

    def survival_models(self) -> list[str]:
        """The models whose estimates of survival another analysis may take."""
        return []


class Projected(Method):
    """A method that simulates spawners, and so has criteria, scenarios and targets."""

    varies: ClassVar[tuple[str, ...]] = ()  # what a target may vary
    reliability: ClassVar[Reliability] = Reliability()
    default_qet: ClassVar[float] = 50
    default_crt: ClassVar[float] = 100

    years: Years = 100
    qet: Annotated[
        Fish | None,
        Field(description="The quasi-extinction threshold. It overrides the populations table."),
    ] = None
    crt: Annotated[
        Fish | None,
        Field(description="The critical threshold. It overrides the populations table."),
    ] = None
    criteria: Criteria = FOUR_YEARS_BELOW_QET
    scenarios: dict[Name, Any] = {}
    targets: Annotated[dict[Name, TargetConfig], Field(description="Named targets.")] = {}
    draws: Annotated[DrawCount, Field(description="Parameter draws for each curve.")] = 2000
    replicates: Annotated[Whole | None, Field(ge=1, description="Paths for each draw.")] = 50

    def stages_for(self, vary: str) -> list[str]:
        """Return the life stages whose survival or capacity a target may vary."""
        return []

    def fewest_draws(self) -> int:
        """Return the fewest parameter draws that it could project, whatever its data."""
        return self.draws

    def each_scenario(self) -> dict[str, Self]:
        """These settings as each scenario changes them."""
        return {
            name: self.model_copy(
                update={key: getattr(changes, key) for key in changes.model_fields_set}
                if changes
                else {}
            )
            for name, changes in (self.scenarios or {"base": None}).items()
        }

    @model_validator(mode="after")
    def _can_be_projected(self) -> Self:
        problems = []
        if len(self.scenarios) > limits.SCENARIOS:
            problems.append(f"there are more than {limits.SCENARIOS} scenarios, which is the limit")
        if self.fewest_draws() * (self.replicates or 1) > limits.PATHS:
            problems.append(f"draws × replicates is over the limit of {limits.PATHS:,} paths")
        shortest = min(scenario.years for scenario in self.each_scenario().values())
        for name, criterion in self.criteria.items():
            last = criterion.year or shortest
            if last > shortest:
                problems.append(f"criterion '{name}' looks at year {last} of only {shortest}")
            if isinstance(criterion.window, int) and criterion.window > last:
                problems.append(f"criterion '{name}' has a window longer than its {last} years")
        for name, target in self.targets.items():
            if target.vary not in self.varies:
                choices = ", ".join(self.varies) or "nothing"
                problems.append(
                    f"target '{name}' varies {target.vary}; this method can vary {choices}"
                )
            if target.stage and target.stage not in self.stages_for(target.vary):
                problems.append(
                    f"target '{name}' cannot vary the {target.vary} of a stage '{target.stage}'"
                )
            if target.criterion and target.criterion not in self.criteria:
                advice = suggest(target.criterion, self.criteria)
                problems.append(f"target '{name}' has no criterion '{target.criterion}' ({advice})")
        if problems:
            raise ValueError("; ".join(problems))
        return self
