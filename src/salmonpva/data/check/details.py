"""A population's own row of the populations table."""

import math
from collections.abc import Collection
from typing import Any

from salmonpva.base import limits
from salmonpva.base.names import fold
from salmonpva.data.check.findings import Rows
from salmonpva.data.read.records import Record, Table

_POSITIVE = ("recovery_goal", "full_seeding", "lower_benchmark", "upper_benchmark")
_AMOUNTS = ("qet", "crt", "generation", "trend_extra_years", *_POSITIVE)
_FLAGS = ("index", "cyclic", "trend_smooth", "average_smooth")
_MOST_EXTRA_YEARS = 100
_ANSWERS = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "x"), True)
_ANSWERS |= dict.fromkeys(("no", "n", "false", "f", "0", "0.0"), False)


def numbered_columns(table: Table | None) -> list[str]:
    """Find yes/no columns that hold other numbers, as when 'index' numbers the rows."""
    cells = {n: {fold(r.get(n, "")) for r in table.records} for n in _FLAGS} if table else {}
    return [n for n, found in cells.items() if any(c.isdigit() for c in found - _ANSWERS.keys())]


def check_details(rows: Rows, numbered: Collection[str]) -> tuple[Record, dict[str, Any]]:
    """The row, and the fields of `Population` that it sets."""
    same = ("group", "subgroup", "fisheries", *_AMOUNTS, *_FLAGS)
    about = next(iter(rows.once_each(lambda _: 0, same)), Record(0, {}))
    found: dict[str, Any] = {n: about[n] for n in _AMOUNTS if not math.isnan(about.get(n))}
    for name in _POSITIVE:
        if found.get(name) == 0:
            rows.fault(f"'{name}' is 0", "Give a number above 0, or leave it blank.", about)
    if found.get("lower_benchmark", 0) > found.get("upper_benchmark", math.inf):
        rows.fault("'lower_benchmark' is above 'upper_benchmark'", "Swap them.", about)
    if (years := found.get("generation")) is not None:
        found["generation"] = int(years + 0.5)
        if not 1 <= years <= limits.OLDEST_AGE:
            fix = f"Give years, from 1 to {limits.OLDEST_AGE}."
            rows.fault(f"'generation' is {years:g}", fix, about)
        elif years != found["generation"]:
            rows.note(f"The generation of {years:g} years is rounded to {found['generation']}.")
    if (extra := found.pop("trend_extra_years", None)) is not None:
        if 0 <= extra <= _MOST_EXTRA_YEARS and extra == int(extra):
            found["trend_extra_years"] = int(extra)
        else:
            fix = f"Give whole years, from 0 to {_MOST_EXTRA_YEARS}."
            rows.fault(f"'trend_extra_years' is {extra:g}", fix, about)
    for name in (name for name in _FLAGS if about.get(name, "")):
        if fold(about[name]) in _ANSWERS and name not in numbered:
            found[name] = _ANSWERS[fold(about[name])]
        else:
            message = f"The column '{name}' holds more than yes and no, so it is not used."
            rows.note(message, level="warning")
    return about, found
