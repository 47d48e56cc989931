"""A config as plain data: to read, to compare, and to load again."""

import dataclasses
from collections.abc import Iterator, Mapping
from typing import Any

import yaml
from pydantic import BaseModel

from salmonpva.data.settings import Source
from salmonpva.study.settings import ReportConfig, StudyConfig

# Every setting that holds the path of an input.
_PATHS: dict[type, tuple[str, ...]] = {Source: ("file",), ReportConfig: ("logo", "templates")}


def resolved(config: StudyConfig) -> dict[str, Any]:
    """Return the config as plain data, with the defaults filled in."""
    return _plain(config, defaults=True, moved={})


def stated(config: StudyConfig, moved: Mapping[str, str] | None = None) -> dict[str, Any]:
    """Only what the user wrote, with the paths in `moved` replaced. It loads to the same study.

    `resolved` would not: some settings take their meaning from being left out.
    """
    return _plain(config, defaults=False, moved=moved or {})


def config_text(config: StudyConfig, moved: Mapping[str, str]) -> str:
    """A config file for the same study, with its results beside it."""
    settings = stated(config, moved) | {"results": "results"}
    return yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)


def named_paths(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    """Each setting that names an input, at any depth, with its path."""
    for name, part in _parts(value):
        place = f"{key}.{name}" if key else str(name)
        if part and name in _PATHS.get(type(value), ()):
            yield (key if isinstance(value, Source) else place), part
        else:
            yield from named_paths(part, place)


def _parts(value: object) -> list[tuple[Any, Any]]:
    if isinstance(value, BaseModel):
        return list(value)
    if dataclasses.is_dataclass(value):
        return [(field.name, getattr(value, field.name)) for field in dataclasses.fields(value)]
    if isinstance(value, dict):
        return list(value.items())
    return list(enumerate(value)) if isinstance(value, list | tuple) else []


def _plain(value: Any, defaults: bool, moved: Mapping[str, str]) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list | tuple):
        return [_plain(item, defaults, moved) for item in value]
    model = isinstance(value, BaseModel)
    return {
        str(name): moved.get(part, part)
        if name in _PATHS.get(type(value), ())
        # What a scenario leaves out comes from its analysis, not from a default.
        else _plain(part, defaults and not (model and name == "scenarios"), moved)
        for name, part in _parts(value)
        if defaults or not model or name in value.model_fields_set
    }
