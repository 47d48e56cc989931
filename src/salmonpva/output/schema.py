"""The form of a result table."""

from dataclasses import dataclass
from functools import cache

from salmonpva.base import plugins
from salmonpva.domain.spawner_recruit import DRIFT_COLUMNS


@dataclass(frozen=True)
class Schema:
    name: str
    columns: str  # separated by spaces; those before the bar identify a row, and order the rows
    description: str
    folder: str = ""  # under `tables/`

    @property
    def names(self) -> list[str]:
        return self.columns.replace("|", " ").split()

    @property
    def keys(self) -> list[str]:
        return self.columns.partition("|")[0].split()

    @property
    def path(self) -> str:
        return f"{self.folder}/{self.name}.csv".lstrip("/")


@cache
def schemas() -> dict[str, Schema]:
    modules = plugins.load_all("salmonpva.output.schemas")
    return {schema.name: schema for module in modules for schema in module.TABLES}


# One file for each fitted analysis, so that it can be named as another's `parameters`.
DRAWS = Schema(
    "draws",
    "population rrs curve | a b sigma rho c lag " + " ".join(DRIFT_COLUMNS),
    "The draws that were projected. `sigma` and `rho` are those that the first scenario used.",
)


def table_paths() -> list[str]:
    """Of the tables that every study has, from the results folder."""
    return [f"tables/{schema.path}" for schema in schemas().values()]
