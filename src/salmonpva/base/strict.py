"""The base of every config model, and errors in words that a biologist can act on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Union

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    model_validator,
)

from salmonpva.base import limits
from salmonpva.base.config_files import from_home
from salmonpva.base.faults import Fault
from salmonpva.base.names import suggest


@dataclass(frozen=True)
class _Unknown:
    """Replaces an unknown key's value, so that its error can suggest a known key."""

    known: tuple[str, ...]


def mark_unknown(given: Any, known: Iterable[str]) -> Any:
    if not isinstance(given, dict):
        return given
    known = tuple(known)
    return {key: value if key in known else _Unknown(known) for key, value in given.items()}


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, given: Any) -> Any:
        return mark_unknown(given, cls.model_fields)


def one_of(choose: Callable[[Any], str | None], expected: str, **forms: Any) -> Any:
    """Build a discriminated union, so that errors are reported only for the chosen form."""
    tagged = tuple(Annotated[form, Tag(f"<{name}>")] for name, form in forms.items())
    picker = Discriminator(
        lambda given: f"<{choose(given)}>", custom_error_type="form", custom_error_message=expected
    )
    return Annotated[Union[tagged], picker]  # noqa: UP007


def shape_of(given: Any) -> str | None:
    """Whether a value is a 'number', a 'word', a 'mapping' or a 'list'."""
    if isinstance(given, dict | BaseModel):
        return "mapping"
    if isinstance(given, list | tuple):
        return "list"
    if isinstance(given, str):
        try:
            float(given)
        except ValueError:
            return "word"
        return "number"
    return "number" if isinstance(given, int | float) and not isinstance(given, bool) else None


def _as_text(given: Any) -> Any:
    return str(given) if shape_of(given) == "number" else given


def _as_whole(given: Any) -> Any:
    """Pydantic reads the text `1000.0` as a whole number, but not `1e3`."""
    is_power = isinstance(given, str) and shape_of(given) == "number" and "e" in given.lower()
    return float(given) if is_power else given


Whole = Annotated[int, BeforeValidator(_as_whole)]
Listed = BeforeValidator(lambda given: given if shape_of(given) == "list" else [given])
Text = Annotated[str, BeforeValidator(_as_text)]
Name = Annotated[str, Field(min_length=1), BeforeValidator(_as_text)]
FilePath = Annotated[Name, AfterValidator(from_home)]
Year = Annotated[Whole, Field(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]
Fish = Annotated[float, Field(ge=0, le=limits.FISH)]
Rate = Annotated[float, Field(ge=0, lt=1)]


def faults_of(error: ValidationError, file: str) -> list[Fault]:
    faults = []
    for detail in error.errors():
        parts = [str(part) for part in detail["loc"]]
        path = ".".join(p for p in parts if p[:1] + p[-1:] not in ("<>", "[]")) or "the config"
        given, message = detail["input"], detail["msg"].removeprefix("Value error, ")
        if isinstance(given, _Unknown):
            fault = Fault(f"unknown key '{path}'", suggest(parts[-1], given.known), file)
        elif detail["type"] == "missing":
            fault = Fault(f"'{path}' is missing", "Add it.", file)
        elif detail["type"] == "value_error":
            fault = Fault(f"in '{path}', {message}", "", file)
        else:
            if detail["type"] in ("model_type", "dict_type", "dataclass_type"):
                message = "It should hold keys and their values"
            shown = "empty" if given is None else f"{given!r:.60}"
            fault = Fault(f"'{path}' is {shown}", f"{message.replace('Input', 'It', 1)}.", file)
        faults.append(fault)
    return faults
