"""From config files, or their contents, to checked settings."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from salmonpva.base.faults import InputError
from salmonpva.config.files import merged, read_yaml
from salmonpva.config.strict import faults_of
from salmonpva.config.study import StudyConfig


def load_config(
    files: Sequence[str | Path], overrides: Mapping[str, Any] | None = None
) -> StudyConfig:
    """Later files, and then `overrides`, are merged over earlier ones."""
    return checked(merged(*(read_yaml(Path(file)) for file in files), overrides or {}), files)


def checked(given: Mapping[str, Any], files: Sequence[str | Path]) -> StudyConfig:
    """`files` are those that a fault is laid to."""
    try:
        return StudyConfig.model_validate(dict(given))
    except ValidationError as error:
        raise InputError(faults_of(error, ", ".join(map(str, files)))) from None
