"""Where a table is, and how to read it."""

import codecs
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_validator

from salmonpva.config.strict import FilePath, Strict, Text


class Source(Strict):
    """A table: its path alone, or a mapping with these keys."""

    file: Annotated[
        FilePath, Field(description="The path, absolute or from the working directory.")
    ]
    sheet: Annotated[Text | None, Field(description="The sheet of a workbook.")] = None
    columns: Annotated[
        dict[str, Text], Field(description="Our name for a column, and its heading in your file.")
    ] = {}
    encoding: Annotated[
        str | None, Field(description="The text's encoding, such as `cp1250`, if it is misread.")
    ] = None
    decimal: Annotated[
        Literal[".", ","] | None,
        Field(description="The decimal mark, if the file leaves it unclear."),
    ] = None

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
