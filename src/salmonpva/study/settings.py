"""The config file as a whole, and how it is loaded."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, ValidationError, field_validator, model_validator

from salmonpva.base.config_files import merged, read_yaml
from salmonpva.base.faults import InputError
from salmonpva.base.names import fold, listed, suggest
from salmonpva.base.strict import (
    FilePath,
    Listed,
    Name,
    Strict,
    Text,
    Whole,
    faults_of,
    one_of,
)
from salmonpva.data.settings import DataSettings
from salmonpva.engine.settings import Projected, ProjectedYear
from salmonpva.models.families import FAMILIES

FAMILY_OF = {method: family for family in FAMILIES for method in family.settings.load().METHODS}
METHODS = {get_args(method.model_fields["method"].annotation)[0]: method for method in FAMILY_OF}
AnyMethod: Any = one_of(
    lambda given: (
        given.get("method") if isinstance(given, dict) else getattr(given, "method", None)
    ),
    f"It needs a 'method': {listed(sorted(METHODS), 'or')}",
    **METHODS,
)

_IN_COMMON = {
    "criteria": {"qet": {"threshold": "qet", "rule": "consecutive", "window": 4}},
    "hindcast": {},
}
# The first that has a result is the headline, so the two that are tested on real runs lead.
DEFAULT_ANALYSES: dict[str, Any] = {
    "dynamic": {"method": "dynamic", **_IN_COMMON},
    "empirical": {"method": "empirical", **_IN_COMMON},
    "bayesian_ricker": {"method": "bayesian_ricker", **_IN_COMMON},
    "capm": {"method": "capm", "failure_below": "qet", "start": "recent", **_IN_COMMON},
    "count_based": {"method": "count_based", **_IN_COMMON},
}


class HeadlineConfig(Strict):
    """The figure that a report leads with. Each key defaults to the first that has a result."""

    analysis: Annotated[Name | None, Field(description="The analysis.")] = None
    rrs: Annotated[float | None, Field(description="Its relative reproductive success.")] = None
    scenario: Annotated[Name | None, Field(description="Its scenario.")] = None
    criterion: Annotated[Name | None, Field(description="Its criterion.")] = None
    benchmarks: Annotated[
        Name | None,
        Field(
            description="The analysis whose fit gives [benchmarks](status.md#which-fit-leads),"
            " goals and rapid status. By default it is a `bayesian_ricker`."
        ),
    ] = None


class RecoveryConfig(Strict):
    """How many of a group's populations must be at low risk, each by its own leading result."""

    risk: Annotated[float, Field(gt=0, lt=1, description="The risk that they must be under.")] = (
        0.05
    )
    share: Annotated[
        float | None, Field(gt=0, le=1, description="The share of the populations, rounded up.")
    ] = None
    at_least: Annotated[
        Whole | None, Field(ge=1, description="The fewest; or all, where there are fewer.")
    ] = None
    each: Annotated[
        Literal["group", "subgroup"], Field(description="Count in the `group`, or each `subgroup`.")
    ] = "group"
    horizon: Annotated[ProjectedYear, Field(description="The years that the risk is over.")] = 100

    @model_validator(mode="after")
    def _asks_for_some(self) -> Self:
        if self.share is None and self.at_least is None:
            raise ValueError("a recovery rule needs a 'share', an 'at_least', or both")
        return self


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
    frameworks: Annotated[
        list[Literal["noaa", "escapement_goals", "wsp", "cosewic", "iucn"]],
        Listed,
        Field(
            description=(
                "The [terms of status](status.md) to show: `noaa`, `escapement_goals`, `wsp`,"
                " `cosewic`, `iucn`."
            )
        ),
    ] = ["noaa"]
    detail: Annotated[
        Literal["brief", "full"],
        Field(
            description="`brief` PDFs of at most ten pages, or `full` ones with all the HTML has."
        ),
    ] = "brief"
    templates: Annotated[
        FilePath | None,
        Field(description="A folder of templates that replace ours of the same name."),
    ] = None


class StudyConfig(DataSettings):
    """The top level of a config file."""

    title: Annotated[Text, Field(description="Printed on every report.")] = (
        "Salmon viability assessment"
    )
    seed: Annotated[Whole, Field(description="Decides every random number.")] = 1
    results: Annotated[Name, Field(description="The folder for the results.")] = "results"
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
    recovery: Annotated[
        list[RecoveryConfig],
        Field(
            max_length=20,
            description="[Rules](groups.md#recovery-rules) that a group must all meet.",
        ),
        Listed,
    ] = []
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
        fits = [name for name, a in projected.items() if a.reliability.benchmark_rank is not None]
        if headline.benchmarks is not None and headline.benchmarks not in fits:
            raise ValueError(
                f"headline.benchmarks '{headline.benchmarks}' is not an analysis with a"
                f" spawner-recruit curve ({suggest(headline.benchmarks, fits)})"
            )
        return self


def load_config(
    files: Sequence[str | Path], overrides: Mapping[str, Any] | None = None
) -> StudyConfig:
    """Later files, and then `overrides`, are merged over earlier ones."""
    return checked(merged(*(read_yaml(Path(file)) for file in files), overrides or {}), files)


def checked(given: Mapping[str, Any], files: Sequence[str | Path]) -> StudyConfig:
    """`files` are those that a fault is laid to."""
    try:
        return StudyConfig.model_validate(dict(given))
    except ValidationError as error:
        raise InputError(faults_of(error, ", ".join(map(str, files)))) from None
