"""The manual's reference tables, from the config models, the layouts and the schemas."""

import inspect
from collections.abc import Iterable, Iterator
from typing import Any, get_args

import yaml
from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from salmonpva.base import limits
from salmonpva.data.check import layouts
from salmonpva.engine.settings import Method
from salmonpva.models.spawner_recruit.parameters import PARAMETERS
from salmonpva.models.spawner_recruit.settings.common import SpawnerRecruit
from salmonpva.models.spawner_recruit.tables import DRAWS
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.settings import METHODS, StudyConfig

Model = type[BaseModel]


def table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    headings = list(headings)
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
    )


def _models_in(annotation: Any) -> Iterator[Model]:
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        if not issubclass(annotation, Method):
            yield annotation
    else:
        for inner in get_args(annotation):
            yield from _models_in(inner)


def _title(model: Model) -> str:
    return model.__name__.removesuffix("Config")


def _default(name: str, field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if name == "analyses":
        return ", ".join(f"`{key}`" for key in value)
    if isinstance(value, BaseModel) or value in (None, "", [], {}):
        return ""
    plain = to_jsonable_python(value, exclude_none=True)
    text = yaml.safe_dump(plain, default_flow_style=True, sort_keys=False, width=999)
    return f"`{text.splitlines()[0]}`"


def _meaning(field: FieldInfo) -> str:
    assert field.description, "every setting needs a description"
    links = [
        f"[{_title(m)}](#{_title(m).lower()})" for m in dict.fromkeys(_models_in(field.annotation))
    ]
    return field.description + (f" See {', '.join(links)}." if links else "")


def _keys(*models: Model) -> str:
    """One table, with a column of defaults for each model."""
    names = dict.fromkeys(
        name for model in models for name in model.model_fields if name != "method"
    )
    rows = []
    for name in names:
        fields = [model.model_fields.get(name) for model in models]
        defaults = [_default(name, field) if field else "n/a" for field in fields]
        meanings = dict.fromkeys(_meaning(field) for field in fields if field)
        rows.append([f"`{name}`", *defaults, " / ".join(meanings)])
    columns = [f"`{key}`" for key, method in METHODS.items() if method in models]
    return table(["Key", *(columns if len(models) > 1 else ["Default"]), "Meaning"], rows)


def settings() -> str:
    def about(model: Model) -> str:
        return " ".join((model.__doc__ or "").split())

    together = [method for method in METHODS.values() if issubclass(method, SpawnerRecruit)]
    parts = ["## Top level", _keys(StudyConfig), "## Spawner-recruit methods"]
    parts.append("\n".join(f"- `{k}`: {about(m)}" for k, m in METHODS.items() if m in together))
    parts.append(_keys(*together))
    for name, method in METHODS.items():
        if method not in together:
            parts += [f"## `method: {name}`", about(method), _keys(method)]
    parts.append("## Nested settings")
    models: list[Model] = [
        StudyConfig,
        *together,
        *(m for m in METHODS.values() if m not in together),
    ]
    for model in models:  # grows as nested models are found
        found = [m for field in model.model_fields.values() for m in _models_in(field.annotation)]
        for nested in dict.fromkeys(m for m in found if m not in models):
            models.append(nested)
            parts += [f"### {_title(nested)}", about(nested), _keys(nested)]
    return "\n\n".join(filter(None, parts))


def headings() -> str:
    aliases: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for layout in (
        layouts.ESCAPEMENT,
        layouts.BROODS,
        layouts.AGES,
        layouts.HARVEST,
        layouts.OTHER_MORTALITY,
        layouts.POPULATIONS,
        PARAMETERS,
    ):
        for name, column in layout.columns.items():
            if column.aliases:
                aliases.setdefault((name, column.aliases), []).append(layout.name)
    rows = [
        [f"`{name}`", ", ".join(tables), ", ".join(f"`{a}`" for a in others)]
        for (name, others), tables in aliases.items()
    ]
    return table(["Column", "In", "Also read from"], sorted(rows))


def outputs() -> str:
    files = {schema.path: schema for schema in [*SCHEMAS.values(), DRAWS]}
    ordered = sorted(files, key=lambda path: ("/" in path, path))
    rows = [
        [f"`{path}`", files[path].description, f"`{', '.join(files[path].names)}`"]
        for path in ordered
    ]
    return table(["File", "Holds", "Columns"], rows)


def sizes() -> str:
    rows = {
        "A table's file": f"{limits.FILE_BYTES // 10**6} MB",
        "A workbook, unpacked": f"{limits.UNPACKED_WORKBOOK_BYTES // 10**6:,} MB",
        "Rows in a table": f"{limits.ROWS:,}",
        "Columns in a table": f"{limits.COLUMNS:,}",
        "Years": f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}",
        "Years that one population spans": f"{limits.YEAR_SPAN}",
        "Oldest age": f"{limits.OLDEST_AGE}",
        "A count of fish": f"{limits.FISH:,.0f}",
        "The config file": f"{limits.CONFIG_BYTES // 10**6} MB",
        "The config, with its aliases written out": f"{limits.CONFIG_VALUES:,} values, or"
        f" {limits.CONFIG_CHARACTERS:,} characters",
        "Projected years": f"{limits.PROJECTED_YEARS:,}",
        "Draws of a curve": f"{limits.DRAWS:,}",
        "Paths of a curve (draws × replicates)": f"{limits.PATHS:,}",
        "Scenarios of an analysis": f"{limits.SCENARIOS}",
        "Memory of one job, as estimated": f"{limits.MEMORY_BYTES / 10**9:g} GB",
    }
    return table(["What", "Limit"], rows.items())


PARTS = {part.__name__: part for part in (settings, headings, outputs, sizes)}
