"""Read config files without YAML's implicit types: `no`, `007` and `1.10` stay as written."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from salmonpva.base import limits
from salmonpva.base.faults import refuse

_TAG = "tag:yaml.org,2002:"


class _Loader(yaml.SafeLoader):
    """Leaves every scalar but null as text, for the models to read as each key requires."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def construct_document(self, node: yaml.Node) -> Any:
        _check_expansion(node)
        return super().construct_document(node)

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
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                problem = "a list or a mapping is used as a key"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        node.value = list({key.value: (key, value) for key, value in node.value}.values())


class _TooLarge(Exception):
    """The config exceeds a size limit once its aliases are expanded. The message is the limit."""


def _check_expansion(root: yaml.Node) -> None:
    """Count what the aliases stand for, in keys and merges too, before anything is built."""
    pending, values, characters = [root], 1, 0
    while pending:
        node = pending.pop()
        if isinstance(node, yaml.ScalarNode):
            characters += len(node.value)
        else:
            values += len(node.value)
            pending += chain(*node.value) if isinstance(node, yaml.MappingNode) else node.value
        if values > limits.CONFIG_VALUES:
            raise _TooLarge(f"{limits.CONFIG_VALUES:,} values")
        if characters > limits.CONFIG_CHARACTERS:
            raise _TooLarge(f"{limits.CONFIG_CHARACTERS:,} characters")


_Loader.add_implicit_resolver(f"{_TAG}null", re.compile(r"^(~|null|)$"), ["~", "n", ""])
_Loader.add_implicit_resolver(f"{_TAG}merge", re.compile(r"^<<$"), ["<"])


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
    except _TooLarge as limit:
        raise refuse(f"it expands to over {limit}", "Check its aliases.", file) from None
    except yaml.MarkedYAMLError as error:
        row = error.problem_mark.line + 1 if error.problem_mark else 1
        raise refuse(str(error.problem), "Fix the YAML there.", file, row) from None
    except (yaml.YAMLError, RecursionError):
        raise refuse("it cannot be read as YAML", "Save it as plain UTF-8 text.", file) from None
    if not isinstance(given, dict):
        raise refuse("it holds no keys and values", "Run 'salmonpva init' to see an example.", file)
    return given


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later layers go over earlier ones, key by key, as in Snakemake."""
    whole: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            nested = isinstance(value, Mapping) and isinstance(whole.get(key), Mapping)
            whole[key] = merged(whole[key], value) if nested else value
    return whole


def default_config(folder: Path = Path()) -> Path:
    choices = [folder / "config.yaml", folder / "config/config.yaml"]
    return next((path for path in choices if path.exists()), choices[0])


def from_home(path: str) -> str:
    """`~` means what it does in a shell. `~$counts.xlsx`, which names no user, stays as it is."""
    return os.path.expanduser(path)  # noqa: PTH111


def as_written(config: Mapping[str, Any], files: Sequence[str | Path]) -> dict[str, Any]:
    """Snakemake's `config`, with each value that came from these files as the file spells it.

    Its own reading takes `050` for 40 and `no` for false, and passes over a repeated key. A module
    may have been given just one section of the files.
    """
    ours = merged(*(read_yaml(Path(file)) for file in files))
    try:
        theirs = merged(*(yaml.safe_load(Path(file).read_bytes()) for file in files))
    except (yaml.YAMLError, ValueError):  # Snakemake read it as JSON, or through a template
        return dict(config)
    sections = [(theirs, ours), *zip(theirs.values(), ours.values(), strict=False)]
    theirs, ours = max(
        (pair for pair in sections if isinstance(pair[0], dict)),
        key=lambda pair: (pair[0] == config, len(pair[0].keys() & config.keys())),
    )
    return _respelt(dict(config), theirs, ours)


def _respelt(given: Any, theirs: Any, ours: Any) -> Any:
    if given == theirs:
        return ours
    if not all(isinstance(side, dict) for side in (given, theirs, ours)) or len(theirs) != len(
        ours
    ):
        return given
    names = dict(zip(theirs, ours, strict=True))
    return {
        names.get(key, key): _respelt(value, theirs[key], ours[names[key]])
        if key in names
        else value
        for key, value in given.items()
    }
