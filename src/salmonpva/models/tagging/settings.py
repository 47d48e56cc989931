"""Abundance and survival from tagged fish."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmonpva.base import limits
from salmonpva.base.strict import Listed, Name, Whole
from salmonpva.data.settings import Source
from salmonpva.engine.settings import Method
from salmonpva.models.tagging.marks import PARAMETERS, model_names

_Count = Annotated[Whole, Field(ge=0, le=int(limits.FISH))]
_HISTORIES = "A MARK `.inp` file, or a table with the columns `history`, `frequency` and `group`."


class Tagging(Method):
    """An analysis of tagged fish. It belongs to no population, and has a report of its own."""

    histories: Annotated[Source | None, Field(description=_HISTORIES)] = None
    groups: Annotated[
        list[Name],
        Listed,
        Field(description="Names for an `.inp` file's frequency columns. Later ones are not read."),
    ] = []
    group: Annotated[
        Name | None, Field(description="Use this group alone. By default all are pooled.")
    ] = None

    def survival_models(self) -> list[str]:
        return list(model_names(self.method)) if self.method in PARAMETERS else []


class LincolnPetersen(Tagging):
    """Abundance from one round of marking and one of recapture."""

    title: ClassVar[str] = "Lincoln-Petersen"

    method: Literal["lincoln_petersen"]
    marked: Annotated[_Count | None, Field(description="Fish marked and released.")] = None
    caught: Annotated[_Count | None, Field(description="All fish in the second sample.")] = None
    recaptured: Annotated[_Count | None, Field(description="The marked fish among them.")] = None

    @model_validator(mode="after")
    def _counts_or_histories(self) -> Self:
        given = [n for n in (self.marked, self.caught, self.recaptured) if n is not None]
        if len(given) != (0 if self.histories else 3):
            raise ValueError("give either 'histories' or all of 'marked', 'caught', 'recaptured'")
        if given and (self.groups or self.group):
            raise ValueError("groups need 'histories'")
        if given and given[2] > min(given[:2]):
            raise ValueError("'recaptured' cannot be more than 'marked' or 'caught'")
        return self


class Survivals(Tagging):
    histories: Annotated[Source, Field(description=_HISTORIES)]
    intervals: Annotated[
        list[Annotated[float, Field(ge=1e-3, le=1e3)]],
        Field(description="The length of each interval. Survival is then for one unit of time."),
    ] = []


class CormackJollySeber(Survivals):
    """Apparent survival and the chance of capture, from live recaptures."""

    title: ClassVar[str] = "Cormack-Jolly-Seber"

    method: Literal["cjs"]


class Barker(Survivals):
    """True survival, from recaptures and from fish resighted or found dead between them."""

    title: ClassVar[str] = "Barker"

    method: Literal["barker"]
    fixed: Annotated[
        dict[Literal["r", "R", "R'", "F", "F'"], Annotated[float, Field(ge=0, le=1)]],
        Field(description="Parameters that are known, such as `{r: 0}`."),
    ] = {}

    @model_validator(mode="after")
    def _some_fish_go_unseen(self) -> Self:
        if 1 in (self.fixed.get("r"), self.fixed.get("R"), self.fixed.get("R'")):
            raise ValueError("r, R and R' can be fixed only below 1")
        return self


METHODS = (LincolnPetersen, CormackJollySeber, Barker)
