"""Harvest and other mortality, combined over a year's fisheries or sources."""

import math
from collections import defaultdict

import numpy as np

from salmonpva.base.names import fold
from salmonpva.data.check.findings import Rows
from salmonpva.data.population import Losses
from salmonpva.data.read.table import Record

_TOTALS = ("total", "grandtotal", "sum", "combined", "allfisheries", "allsources")


def cause_of(record: Record) -> str:
    return record.get("fishery", "") or record.get("source", "")


def check_losses(rows: Rows) -> Losses:
    records = rows.once_each(
        lambda r: (r["year"], fold(cause_of(r)), bool(r.get("population", ""))), ("rate", "catch")
    )
    causes = {fold(name): name for name in sorted(map(cause_of, records))}
    if len(causes) > 1 and (
        total := next((r for r in records if fold(cause_of(r)) in _TOTALS), None)
    ):
        problem = f"'{cause_of(total)}' stands beside its parts, so losses would be counted twice"
        rows.fault(problem, "Remove its rows, or those of the parts.", total)
    by_year = defaultdict(list)
    for record in records:
        by_year[record["year"]].append(record)

    rates, fish = [], []
    for year, found in by_year.items():
        present = [fold(cause_of(record)) for record in found]
        for cause in sorted(causes.keys() - set(present)):
            rows.note(
                f"{causes[cause] or 'The unnamed loss'} has no row; it counts as closed, or 0.",
                year,
            )
        if len(set(present)) < len(present):
            message = (
                "A row for this population and a row for all populations both apply, and compound."
            )
            rows.note(message, year, "warning")
        stated = [r.get("rate") for r in found if not math.isnan(r.get("rate"))]
        caught = [r.get("catch") for r in found if math.isnan(r.get("rate"))]
        if any(not math.isnan(r.get("rate") + r.get("catch")) for r in found):
            rows.note("A row has both a rate and a number of fish; the rate is used.", year)
        rate = 0.0
        for part in sorted(stated):  # in one order, so that the order of rows cannot matter
            rate += part * (1 - rate)
        fish.append(sum(sorted(caught), 0.0))
        rates.append(math.nan if math.isnan(fish[-1]) else rate)
    return Losses(np.array(list(by_year), dtype=np.int64), np.array(rates), np.array(fish))
