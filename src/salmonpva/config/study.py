"""The config file as a whole."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from salmonpva.base import plugins
from salmonpva.base.names import fold, listed, suggest
from salmonpva.config.method import Method, Projected
from salmonpva.config.sources import Source
from salmonpva.config.strict import FilePath, Listed, Name, Strict, Text, Whole, Year, one_of

METHODS: dict[str, type[Method]] = {
    name: found
    for module in plugins.load_all("salmonpva.config.methods")
    for found in vars(module).values()
    if isinstance(found, type) and issubclass(found, Method)
    for name in get_args(found.model_fields["method"].annotation)
}
AnyMethod: Any = one_of(
    lambda given: (
        given.get("method") if isinstance(given, dict) else getattr(given, "method", None)
    ),
    f"It needs a 'method': {listed(sorted(METHODS), 'or')}",
    **METHODS,
)

# The default analyses share one definition of extinction, so that they compare.
DEFAULT_QET = 50.0
_IN_COMMON = {
    "criteria": {"qet": {"threshold": "qet", "rule": "consecutive", "window": 4}},
    "hindcast": {},
}
# The first that has a result is the headline, so they are in the order of their hindcast scores.
DEFAULT_ANALYSES: dict[str, Any] = {
    "dynamic": {"method": "dynamic", **_IN_COMMON},
    "bayesian_ricker": {"method": "bayesian_ricker", **_IN_COMMON},
    "capm": {"method": "capm", "failure_below": "qet", **_IN_COMMON},
    "count_based": {"method": "count_based", **_IN_COMMON},
}


def _table(description: str) -> Any:
    return Field(default=None, description=description)


class DataConfig(Strict):
    """The input tables. Each is optional where no analysis needs it."""

    escapement: Source | None = _table("Spawners by year.")
    ages: Source | None = _table("Age composition by return year.")
    harvest: Source | None = _table("Harvest by year, as rates or fish.")
    other_mortality: Source | None = _table(
        "Losses between the fisheries and the spawning grounds."
    )
    populations: Source | None = _table("Groups, fisheries, thresholds and goals.")
    covariates: Source | None = _table("Environmental series.")
    noaa: Source | None = _table("One file in NOAA's layout, for escapement, ages and harvest.")

    @model_validator(mode="after")
    def _one_source_of_counts(self) -> Self:
        if self.noaa and (self.escapement or self.ages or self.harvest):
            raise ValueError(
                "'noaa' takes the place of escapement, ages and harvest; remove them or it"
            )
        return self


class SelectConfig(Strict):
    """The part of the data to assess."""

    populations: Annotated[list[Name], Listed, Field(description="Only these populations.")] = []
    groups: Annotated[
        list[Name], Listed, Field(description="Only populations of these groups.")
    ] = []
    first_year: Annotated[Year | None, Field(description="Leave out earlier years.")] = None
    last_year: Annotated[Year | None, Field(description="Leave out later years.")] = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_year and self.last_year and self.first_year > self.last_year:
            raise ValueError("'first_year' is after 'last_year'")
        return self


class HeadlineConfig(Strict):
    """The figure that a report leads with. Each key defaults to the first that has a result."""

    analysis: Annotated[Name | None, Field(description="The analysis.")] = None
    rrs: Annotated[float | None, Field(description="Its relative reproductive success.")] = None
    scenario: Annotated[Name | None, Field(description="Its scenario.")] = None
    criterion: Annotated[Name | None, Field(description="Its criterion.")] = None


class ReportConfig(Strict):
    """The study's own mark on its reports."""

    author: Annotated[Text, Field(description="Who made the assessment.")] = ""
    agency: Annotated[Text, Field(description="Their agency.")] = ""
    logo: Annotated[FilePath | None, Field(description="A PNG, JPEG or SVG file.")] = None
    caveat: Annotated[Text, Field(description="Plain text for the first page of every report.")] = (
        ""
    )
    text: Annotated[
        dict[Name, Text], Field(description="A population's name, and plain text for its report.")
    ] = {}
    templates: Annotated[
        FilePath | None,
        Field(description="A folder of templates that replace ours of the same name."),
    ] = None


class StudyConfig(Strict):
    """The top level of a config file."""

    title: Annotated[Text, Field(description="Printed on every report.")] = (
        "Salmon viability assessment"
    )
    seed: Annotated[Whole, Field(description="Decides every random number.")] = 1
    results: Annotated[Name, Field(description="The folder for the results.")] = "results"
    data: Annotated[DataConfig, Field(description="The input tables.")] = DataConfig()
    select: Annotated[SelectConfig, Field(description="The part of them to assess.")] = (
        SelectConfig()
    )
    fill: Annotated[
        list[Literal["fraction_natural", "harvest"]],
        Listed,
        Field(description="What to interpolate across inner gaps: `fraction_natural`, `harvest`."),
    ] = []
    on_error: Annotated[
        Literal["stop", "skip_population"],
        Field(description="`stop`, or `skip_population` to leave out those with faulty rows."),
    ] = "stop"
    chunk_paths: Annotated[
        Whole,
        Field(ge=1, description="About how many paths one job simulates. It changes no result."),
    ] = 1_000_000
    analyses: Annotated[
        dict[Name, AnyMethod],
        Field(
            validate_default=True, description="Named analyses. `{}` gives trend and status alone."
        ),
    ] = DEFAULT_ANALYSES
    headline: Annotated[HeadlineConfig, Field(description="What reports lead with.")] = (
        HeadlineConfig()
    )
    report: Annotated[ReportConfig, Field(description="Author, logo and text.")] = ReportConfig()

    @field_validator("results")
    @classmethod
    def _no_braces(cls, folder: str) -> str:
        if "{" in folder or "}" in folder:
            raise ValueError("Snakemake reserves { and } in paths; choose another folder")
        return folder

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if len({fold(name) for name in self.analyses}) < len(self.analyses):
            raise ValueError("two analyses have names that differ only in case or spacing")
        headline = self.headline
        projected = {name: a for name, a in self.analyses.items() if isinstance(a, Projected)}
        led = [a for name, a in projected.items() if headline.analysis in (None, name)]
        for key, known in {
            "analysis": list(projected),
            "scenario": [name for analysis in led for name in analysis.each_scenario()],
            "criterion": [name for analysis in led for name in analysis.criteria],
        }.items():
            if (name := getattr(headline, key)) is not None and name not in known:
                raise ValueError(f"headline.{key} '{name}' does not exist ({suggest(name, known)})")
        return self
