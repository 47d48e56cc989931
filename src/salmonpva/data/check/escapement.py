"""Spawner counts, from whichever of their columns a table has."""

import math

import numpy as np

from salmonpva.base.arrays import at_years
from salmonpva.data.check.findings import Rows
from salmonpva.data.population import Counts
from salmonpva.data.read.records import Record

_VALUES = ("natural", "hatchery", "spawners", "fraction_natural", "phos", "broodstock")
_ROUNDING = 0.011  # of the total: how far redundant columns may disagree


def check_counts(rows: Rows) -> Counts:
    records = rows.once_each(lambda record: record["year"], _VALUES)
    one_column = len(set(rows.columns) & set(_VALUES[:-1])) == 1
    split = [_by_origin(rows, record, one_column) for record in records]
    counted = [
        (r, fish) for r, fish in zip(records, split, strict=True) if not np.isnan(fish).all()
    ]
    if not counted:
        return Counts()
    if one_column:
        rows.note("The counts do not tell origins apart; all spawners are taken as natural.")
    years = np.array([record["year"] for record, _ in counted])
    for record, _ in counted:
        if math.isnan(record.get("broodstock", 0.0)):
            rows.note("Broodstock is blank; it is taken as 0.", record["year"])
    broodstock = np.nan_to_num([record.get("broodstock") for record, _ in counted])
    span = np.arange(years[0], years[-1] + 1)
    by_origin = np.array([fish for _, fish in counted])
    natural, hatchery, total = at_years(years, by_origin, span).T.copy()
    return Counts(span, natural, hatchery, total, at_years(years, broodstock, span, absent=0.0))


def _by_origin(rows: Rows, record: Record, all_natural: bool) -> tuple[float, float, float]:
    """Return natural, hatchery and total spawners, with NaN for any that the row leaves unknown."""
    natural, hatchery, total, fraction, phos = (record.get(name) for name in _VALUES[:-1])
    if all_natural:
        fish = total if math.isnan(natural) else natural
        return fish, fish * 0, fish
    stated = [share for share in (fraction, 1 - phos) if not math.isnan(share)]
    share = stated[0] if stated else math.nan
    if math.isnan(total):
        total = natural + hatchery
    if math.isnan(total) and share > 0:
        total = natural / share
    if math.isnan(natural):
        natural = 0.0 if total == 0 else total * share if math.isnan(hatchery) else total - hatchery
    if math.isnan(hatchery):
        hatchery = total - natural

    slack = 1 + _ROUNDING * total
    misses = [natural + hatchery - total, *(natural - total * share for share in stated)]
    if any(abs(miss) > slack for miss in misses) or natural < -1 or hatchery < -1:
        problem = f"the counts of '{rows.population}' in {record['year']} contradict one another"
        rows.fault(problem, "Natural and hatchery fish must add up to all spawners.", record)
    return float(np.maximum(natural, 0)), float(np.maximum(hatchery, 0)), total
