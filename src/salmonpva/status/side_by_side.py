"""NOAA's metrics for a whole group, over the same years for each of its populations."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.base.tables import ResultTables
from salmonpva.data.lines import brood_lines
from salmonpva.data.population import Counts
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.status.generations import generation_of
from salmonpva.status.metrics import band_metrics, trend_metrics
from salmonpva.status.tables import GROUP_PRODUCTIVITY_TABLE, GROUP_STATUS_TABLE, SMOOTHED_TABLE

_EARLIER_TREND = 10  # the earlier trend ends this many years before the latest


def tabulate_side_by_side(members: Sequence[Summary], tables: ResultTables) -> None:
    counted = [each for each in members if each.assessment.population.counts.years.size]
    last = max((each.assessment.population.counts.years[-1] for each in counted), default=0)
    for member in counted:
        population, smooth = member.assessment.population, member.tables[SMOOTHED_TABLE]
        years = np.arange(population.counts.years[0], last + 1)
        living, runs = brood_lines(population).living(years), member.tables[RUNS_TABLE]
        natural, hatchery, total = (
            np.where(living, _in(years, runs, name), np.nan)
            for name in ("natural", "hatchery", "total")
        )
        counts = Counts(years, natural, hatchery, total, np.zeros(years.size))
        smoothed = {
            "total": _in(years, smooth, "spawners"),
            "natural": _in(years, smooth, "natural"),
        }
        rows = list(band_metrics(counts, living, smoothed))
        for end in (last - _EARLIER_TREND, last):
            rows += trend_metrics(counts, smoothed, int(end))
        last_count = population.counts.years[-1]
        for row in rows:
            tables.add(GROUP_STATUS_TABLE, population=population.name, **row, last_count=last_count)

        generation = generation_of(population)[0]
        later = _in(years + generation, smooth, "natural")
        known = (later > 0) & (smoothed["total"] > 0)
        known &= years + generation <= population.counts.years[-1]
        tables.add(
            GROUP_PRODUCTIVITY_TABLE,
            population=population.name,
            year=years[known],
            log_ratio=np.log(later[known] / smoothed["total"][known]),
            generation=generation,
        )


def _in(years: Ints, table: pd.DataFrame, name: str) -> Floats:
    return at_years(table.year.to_numpy(int), table[name].to_numpy(), years)
