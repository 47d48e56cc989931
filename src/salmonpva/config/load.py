"""Read config files. YAML's surprises are turned off: `no`, `007` and `1.10` stay as written."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from salmonpva.base import limits
from salmonpva.base.faults import InputError, refuse
from salmonpva.config.strict import faults_of
from salmonpva.config.study import StudyConfig

_TAG = "tag:yaml.org,2002:"


class _Loader(yaml.SafeLoader):
    """Leaves every scalar but null as text, for the models to read as each key requires."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.tag != f"{_TAG}merge":
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        # A merged mapping repeats the keys that it overrides. Keep the last, as YAML means.
        super().flatten_mapping(node)
        node.value = list({str(key.value): (key, value) for key, value in node.value}.values())


_Loader.add_implicit_resolver(f"{_TAG}null", re.compile(r"^(~|null|)$"), ["~", "n", ""])
_Loader.add_implicit_resolver(f"{_TAG}merge", re.compile(r"^<<$"), ["<"])


def load_config(
    files: Sequence[str | Path], overrides: Mapping[str, Any] | None = None
) -> StudyConfig:
    """Later files, and then `overrides`, are merged over earlier ones, as Snakemake does."""
    given: dict[str, Any] = {}
    for layer in [*(read_yaml(Path(file)) for file in files), overrides or {}]:
        given = _merged(given, layer)
    try:
        return StudyConfig.model_validate(given)
    except ValidationError as error:
        raise InputError(faults_of(error, ", ".join(map(str, files)))) from None


def read_yaml(path: Path) -> dict[str, Any]:
    file = str(path)
    try:
        if path.stat().st_size > limits.CONFIG_BYTES:
            raise refuse(f"it is over {limits.CONFIG_BYTES:,} bytes", "Is it a config file?", file)
        given = yaml.load(path.read_bytes(), _Loader)
    except OSError as error:
        raise refuse(
            f"the config cannot be read ({error.strerror})", "Check the path.", file
        ) from None
    except yaml.MarkedYAMLError as error:
        row = error.problem_mark.line + 1 if error.problem_mark else 1
        raise refuse(str(error.problem), "Mend the YAML there.", file, row) from None
    except (yaml.YAMLError, RecursionError):
        raise refuse("it cannot be read as YAML", "Save it as plain UTF-8 text.", file) from None
    if not isinstance(given, dict):
        raise refuse("it holds no keys and values", "Run 'salmonpva init' to see an example.", file)
    pending: list[Any] = [given]
    for _ in range(limits.CONFIG_VALUES):
        if not pending:
            return given
        value = pending.pop()
        pending += (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
        )
    raise refuse(f"it expands to over {limits.CONFIG_VALUES:,} values", "Check its aliases.", file)


def _merged(base: Mapping[str, Any], layer: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in layer.items():
        nested = isinstance(value, Mapping) and isinstance(base.get(key), Mapping)
        merged[key] = _merged(base[key], value) if nested else value
    return merged
