"""NOAA's status metrics for one population."""

from collections.abc import Iterator
from statistics import geometric_mean

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.notes import GRAVE, Note
from salmonpva.base.tables import ResultTables, Row
from salmonpva.data.population import Counts
from salmonpva.data.runs import fraction_natural
from salmonpva.status.generations import regress
from salmonpva.status.tables import STATUS_TABLE

BAND, TREND_VALUES, GOAL_YEARS = 5, 16, 10
_MOSTLY = 0.5


def tabulate_metrics(
    counts: Counts,
    living: Flags,
    smoothed: dict[str, Floats],
    recovery_goal: float | None,
    tables: ResultTables,
) -> None:
    """Add NOAA's metrics. `smoothed` has 'total' and 'natural' by year, NaN where unknown."""
    years, last = counts.years, int(counts.years[-1])
    for row in [*band_metrics(counts, living, smoothed), *trend_metrics(counts, smoothed, last)]:
        tables.add(STATUS_TABLE, **row)
        is_latest_fraction = row["metric"] == "fraction_natural" and row["last_year"] == last
        if is_latest_fraction and row["value"] < _MOSTLY:
            message = (
                f"Most recent spawners ({1 - row['value']:.0%}) are hatchery fish. Results depend"
                " on how well they breed."
            )
            tables.note(Note("warning", message, gravity=GRAVE))

    recent = counts.natural[years > last - GOAL_YEARS]
    if recovery_goal and (known := np.isfinite(recent).sum()):
        percent = 100 * np.nanmean(recent) / recovery_goal
        tables.add(STATUS_TABLE, **_row("percent_of_goal", GOAL_YEARS, last, percent))
        if known < GOAL_YEARS - (~living[-GOAL_YEARS:]).sum():
            message = f"Progress toward the goal rests on {known} of the last {GOAL_YEARS} years."
            tables.note(Note("info", message))


def _row(metric: str, years: int, last: int, value: float) -> Row:
    return {"metric": metric, "first_year": last - years + 1, "last_year": last, "value": value}


def _to_last_count(counts: Counts) -> Flags:
    """Flag the years up to the last count. Smoothed values after it are only extrapolated."""
    return np.isfinite(counts.total)[::-1].cumsum()[::-1] > 0


def band_metrics(counts: Counts, living: Flags, smoothed: dict[str, Floats]) -> Iterator[Row]:
    """Yield geometric means and natural fractions for five-year bands, ending in the last year."""
    years, fraction = counts.years, fraction_natural(counts)
    recorded = _to_last_count(counts)
    for end in reversed(range(int(years[-1]), int(years[0]) - 1, -BAND)):
        band = (years > end - BAND) & (years <= end) & living
        for origin, fish in (("natural", counts.natural[band]), ("total", counts.total[band])):
            if (fish > 0).sum() >= 2:
                yield _row(f"geomean_{origin}", BAND, end, geometric_mean(fish[fish > 0]))
                estimates = smoothed[origin][band & recorded]
                if estimates.size and estimates.min() > 0:
                    yield _row(f"geomean_{origin}_smoothed", BAND, end, geometric_mean(estimates))
        if np.isfinite(fraction[band]).any():
            yield _row("fraction_natural", BAND, end, float(np.nanmean(fraction[band])))


def trend_metrics(counts: Counts, smoothed: dict[str, Floats], last: int) -> Iterator[Row]:
    """Yield 15-year trends of smoothed and raw counts, if there are two counts near each end."""
    years, first = counts.years, last - TREND_VALUES + 1
    span = (years >= first) & (years <= last) & _to_last_count(counts) & (smoothed["natural"] > 0)
    counted = span & (counts.total > 0) & (counts.natural != 0)
    if (years[counted] < first + BAND).sum() < 2 or (years[counted] > last - BAND).sum() < 2:
        return
    yield _log_slope("trend_15", last, years[span], smoothed["natural"][span])
    # A count of unknown origin takes the smoothed share, so that both rest on the same counts.
    by_share = counts.total * smoothed["natural"] / smoothed["total"]
    fish = np.where(np.isnan(counts.natural), by_share, counts.natural)
    yield _log_slope("trend_15_counted", last, years[counted], fish[counted])


def _log_slope(metric: str, last: int, years: Ints, fish: Floats) -> Row:
    fit = regress(years, np.log(fish))
    lower, upper = fit.conf_int()[0]
    return _row(metric, TREND_VALUES, last, fit.params[0]) | {"lower": lower, "upper": upper}
