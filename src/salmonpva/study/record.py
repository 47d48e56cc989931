"""What checking found about the study as a whole."""

from dataclasses import dataclass

from salmonpva.base.faults import Fault
from salmonpva.base.notes import Note
from salmonpva.base.schema import Schema
from salmonpva.data.origins import Origins


@dataclass(frozen=True)
class StudyRecord:
    analyses: dict[str, tuple[str, str]]  # each one's title and method, by name
    notes: tuple[Note, ...]
    left_out: tuple[Fault, ...]  # the faults of the populations that `on_error` skipped
    origins: Origins
    draws: dict[str, Schema]  # by analysis
