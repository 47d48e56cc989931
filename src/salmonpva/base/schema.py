"""The declaration of a result table: its name, its columns and their types."""

from dataclasses import dataclass
from functools import cached_property
from types import ModuleType

_DTYPES = {"": "float64", "int": "Int64", "bool": "boolean", "str": "object"}  # all admit blanks


@dataclass(frozen=True)
class Schema:
    """`columns` reads like "population:str year:int | spawners note:str?".

    A column holds floats unless a type follows its name, and is required unless `?` ends it. Those
    before the bar identify a row, and the file is sorted by them.
    """

    name: str
    columns: str
    description: str
    folder: str = ""  # under `tables/`

    @cached_property
    def dtypes(self) -> dict[str, str]:
        declared = (c.removesuffix("?").partition(":") for c in self.columns.split() if c != "|")
        return {name: _DTYPES[kind] for name, _, kind in declared}

    @property
    def names(self) -> list[str]:
        return list(self.dtypes)

    @property
    def keys(self) -> list[str]:
        return self.names[: self.columns.split().index("|")]

    @cached_property
    def owner(self) -> str:
        """The column that names the population or group. It is filled in by `gather_tables`."""
        return "group" if "group" in self.keys else "population"

    @cached_property
    def required(self) -> set[str]:
        declared = zip(self.names, self.columns.replace("|", "").split(), strict=True)
        return {name for name, text in declared if not text.endswith("?")} - {self.owner}

    @property
    def path(self) -> str:
        return f"{self.folder}/{self.name}.csv".lstrip("/")


def figure(name: str, columns: str, description: str) -> Schema:
    """Declare a table of the numbers that a figure plots, to be saved under `figures/`."""
    return Schema(name, columns, description, folder="figures")


def declared_in(module: ModuleType) -> tuple[Schema, ...]:
    """A module declares each of its tables as a constant whose name ends in `_TABLE`."""
    return tuple(value for name, value in vars(module).items() if name.endswith("_TABLE"))
