"""Errors in the user's config or data: where each is, and how to fix it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

MOST_LISTED, _FEW = 200, 4
_PARTICULARS = re.compile(r"^'[^']*'(?= in | has )|(?<=population )'.*'|-?\d[\d,.]*")


@dataclass(frozen=True)
class Fault:
    problem: str
    fix: str = ""
    file: str = ""
    rows: tuple[int, ...] = ()
    population: str = ""  # set where leaving this population out would avoid the fault

    @property
    def mend(self) -> str:
        """The name that earlier releases gave to `fix`."""
        return self.fix

    def __str__(self) -> str:
        place = self.file
        if self.rows:
            label = "row" if len(self.rows) == 1 else "rows"
            place += f", {label} {' and '.join(map(str, self.rows))}"
        return f"{place + ': ' if place else ''}{self.problem}. {self.fix}".strip()


class InputError(ValueError):
    """The study cannot run as it is written. The message lists the faults."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        count = len(self.faults)
        kinds: dict[tuple[str, ...], list[Fault]] = {}
        for fault in self.faults:
            kinds.setdefault((fault.file, _PARTICULARS.sub("", fault.problem)), []).append(fault)
        lines = [f"  - {line}" for alike in kinds.values() for line in _in_brief(alike)]
        if len(lines) > MOST_LISTED:
            lines[MOST_LISTED:] = [f"  ... and {len(lines) - MOST_LISTED:,} more."]
        heading = f"The study has {count:,} {'error' if count == 1 else 'errors'}; nothing was run."
        super().__init__("\n".join([heading, *lines]))


def _in_brief(alike: list[Fault]) -> list[str]:
    rows = sorted({row for fault in alike[1:] for row in fault.rows} - set(alike[0].rows))
    if len(alike) <= _FEW or not rows:
        return list(map(str, alike))
    shown = ", ".join(map(str, rows[:12])) + ", …" * (len(rows) > 12)
    return [f"{alike[0]} There are {len(alike) - 1:,} more like it, in rows {shown}."]


def refuse(problem: str, fix: str, file: str = "", *rows: int) -> InputError:
    """An error with one fault, after which reading cannot go on."""
    return InputError([Fault(problem, fix, file, rows)])
