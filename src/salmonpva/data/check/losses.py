"""Harvest and other mortality, combined over a year's fisheries or sources."""

import math
from collections import defaultdict

import numpy as np

from salmonpva.base import limits
from salmonpva.base.names import fold
from salmonpva.data.check.findings import Rows
from salmonpva.data.population import Losses
from salmonpva.data.read.records import Record

_TOTALS = ("total", "grandtotal", "sum", "combined", "allfisheries", "allsources")


def cause_of(record: Record) -> str:
    return record.get("fishery", "") or record.get("source", "")


def _age(record: Record) -> int:
    """Return the age that the row applies to, or 0 if it applies to all ages."""
    age = record.get("age")
    return int(age) if age in range(1, limits.OLDEST_AGE + 1) else 0


def check_losses(rows: Rows) -> Losses:
    records = rows.once_each(
        lambda r: (r["year"], fold(cause_of(r)), bool(r.get("population", "")), _age(r)),
        ("rate", "catch"),
    )
    for record in records:
        if not math.isnan(age := record.get("age")) and not _age(record):
            fix = f"Give a total age from 1 to {limits.OLDEST_AGE}, or leave it blank for all ages."
            rows.fault(f"the age {age:g} cannot be used", fix, record)
    causes = {fold(name): name for name in sorted(map(cause_of, records))}
    total = next((record for record in records if fold(cause_of(record)) in _TOTALS), None)
    if total and len(causes) > 1:
        problem = f"'{cause_of(total)}' stands beside its parts, so losses would be counted twice"
        rows.fault(problem, "Remove its rows, or those of the parts.", total)
    by_year = defaultdict(list)
    for record in records:
        by_year[record["year"]].append(record)

    rates, fish = np.zeros((2, len(by_year), limits.OLDEST_AGE + 1))
    for place, (year, found) in enumerate(by_year.items()):
        present = [fold(cause_of(record)) for record in found]
        for cause in sorted(causes.keys() - set(present)):
            name = causes[cause] or "The unnamed loss"
            rows.note(f"{name} has no row; it counts as closed, or 0.", year)
        if len(set(zip(present, map(_age, found), strict=True))) < len(present):
            message = (
                "A row for this population and a row for all populations both apply, and compound."
            )
            rows.note(message, year, "warning")
        if any(not math.isnan(r.get("rate") + r.get("catch")) for r in found):
            rows.note("A row has both a rate and a number of fish; the rate is used.", year)
        for age in set(map(_age, found)):
            rates[place, age], fish[place, age] = _combined([r for r in found if _age(r) == age])
    rate, caught = rates[:, 0].copy(), fish[:, 0].copy()
    rate[np.isnan(fish).any(axis=1)] = np.nan
    rates[:, 0] = fish[:, 0] = 0
    aged = slice(None if any(map(_age, records)) else 0)
    if aged.stop is None:
        rows.note("Harvest is by age. An age with no row is unfished.")
    years = np.array(list(by_year), dtype=np.int64)
    return Losses(years, rate, caught, rates[:, aged], fish[:, aged])


def _combined(records: list[Record]) -> tuple[float, float]:
    """Compound the rates and sum the catches, sorted so that row order cannot affect rounding."""
    rate = 0.0
    for part in sorted(r.get("rate") for r in records if not math.isnan(r.get("rate"))):
        rate += part * (1 - rate)
    return rate, sum(sorted(r.get("catch") for r in records if math.isnan(r.get("rate"))), 0.0)
