"""Where a study's tables are, how to read them, and which part of them to assess."""

import codecs
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from salmonpva.base.strict import FilePath, Listed, Name, Strict, Text, Year, one_of
from salmonpva.data.read.layout import Layout

_Headings: Any = one_of(
    lambda given: "list" if isinstance(given, list) else "text",
    "",
    text=Text,
    list=Annotated[list[Name], Field(min_length=1)],
)


class Source(Strict):
    """A table: its path alone, or a mapping with these keys."""

    file: Annotated[
        FilePath, Field(description="The path, absolute or from the working directory.")
    ]
    sheet: Annotated[Text | None, Field(description="The sheet of a workbook.")] = None
    columns: Annotated[
        dict[str, _Headings],
        Field(
            description=(
                "Our name for a column, and its heading in your file. A list of headings joins"
                " names, or adds numbers."
            )
        ),
    ] = {}
    where: Annotated[
        dict[Name, Annotated[list[Text], Field(min_length=1), Listed]],
        Field(description="A heading, and the value or values of the rows to keep."),
    ] = {}
    add_rows: Annotated[bool, Field(description="Add up the rows of one population and year.")] = (
        False
    )
    absent_parts: Annotated[
        Literal["unknown", "zero"],
        Field(
            description="With `add_rows`, what a usual part with no row is: `unknown` or `zero`."
        ),
    ] = "unknown"
    across: Annotated[
        Literal["population", "year"] | None,
        Field(description="There is a column for each `population`, or each `year`."),
    ] = None
    values: Annotated[
        Name | None,
        Field(description="With `across`, what the cells hold; by default `spawners`, or `rate`."),
    ] = None
    missing: Annotated[list[Text], Listed, Field(description="More codes for unknown.")] = []
    ignore: Annotated[
        list[Name], Listed, Field(description="Headings of columns to leave out.")
    ] = []
    encoding: Annotated[
        str | None, Field(description="The text's encoding, such as `cp1250`, if it is misread.")
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None,
        Field(description="The decimal mark, if the file leaves it unclear."),
    ] = None

    def headings(self, name: str) -> list[str]:
        own = self.columns.get(name, [])
        return [own] if isinstance(own, str) else own

    @model_validator(mode="wrap")
    @classmethod
    def _from_path(cls, given: Any, validate: Any) -> Any:
        return validate({"file": given} if isinstance(given, str) else given)

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "".encode(codecs.lookup(encoding or "utf-8").name)
        except LookupError:
            raise ValueError(f"'{encoding}' is not an encoding; try cp1252 or utf-8") from None
        return encoding


def _table(description: str) -> Any:
    return Field(default=None, description=description)


class DataConfig(Strict):
    """The input tables. Each is optional where no analysis needs it."""

    escapement: Source | None = _table("Spawners by year.")
    broods: Source | None = _table("A ready brood table: spawners and their recruits.")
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
        if self.noaa and (self.escapement or self.broods or self.ages or self.harvest):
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


class DataSettings(Strict):
    """The keys of a study's config that decide its populations."""

    data: Annotated[DataConfig, Field(description="The input tables.")] = DataConfig()
    select: Annotated[SelectConfig, Field(description="The part of them to assess.")] = (
        SelectConfig()
    )
    fill: Annotated[
        list[Literal["fraction_natural", "harvest"]],
        Listed,
        Field(description="What to interpolate across inner gaps: `fraction_natural`, `harvest`."),
    ] = []


@dataclass(frozen=True)
class Needs:
    """What one analysis reads, beyond a study's usual tables."""

    tables: dict[str, tuple[Source, Layout]] = field(default_factory=dict)  # keyed by table name
    covariates: tuple[str, ...] = ()
    unnamed: bool = False  # whether it needs an unnamed population when no table names one
