"""Faults in what the user gave us: where each is, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass

MOST_LISTED = 200


@dataclass(frozen=True)
class Fault:
    problem: str
    mend: str = ""
    file: str = ""
    rows: tuple[int, ...] = ()
    population: str = ""  # set where leaving this population out would avoid the fault

    def __str__(self) -> str:
        place = self.file
        if self.rows:
            label = "row" if len(self.rows) == 1 else "rows"
            place += f", {label} {' and '.join(map(str, self.rows))}"
        return f"{place + ': ' if place else ''}{self.problem}. {self.mend}".strip()


class InputError(ValueError):
    """The study cannot run as it is written. The message lists the faults."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        count = len(self.faults)
        lines = [f"  - {fault}" for fault in self.faults[:MOST_LISTED]]
        if count > MOST_LISTED:
            lines.append(f"  ... and {count - MOST_LISTED:,} more.")
        heading = f"The study has {count:,} {'fault' if count == 1 else 'faults'}; nothing was run."
        super().__init__("\n".join([heading, *lines]))


def refuse(problem: str, mend: str, file: str = "", *rows: int) -> InputError:
    """An error with one fault, after which reading cannot go on."""
    return InputError([Fault(problem, mend, file, rows)])
