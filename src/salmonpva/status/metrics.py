"""NOAA's status metrics for one population."""

import numpy as np
from scipy.special import stdtrit

from salmonpva.base.arrays import Flags, Floats, geometric_mean
from salmonpva.base.tables import Note, Tables
from salmonpva.data.population import Counts
from salmonpva.data.runs import fraction_natural

BAND, TREND_VALUES, GOAL_YEARS = 5, 16, 10
_MOSTLY = 0.5


def tabulate_metrics(
    counts: Counts,
    living: Flags,
    smoothed: dict[str, Floats],
    recovery_goal: float | None,
    tables: Tables,
) -> None:
    """`smoothed` has 'total' and 'natural' for the same years, NaN where there is no estimate."""
    years, last = counts.years, int(counts.years[-1])
    fraction = fraction_natural(counts)

    def add(metric: str, first: int, end: int, value: float, **bounds: float) -> None:
        tables.add("status", metric=metric, first_year=first, last_year=end, value=value, **bounds)

    for end in reversed(range(last, int(years[0]) - 1, -BAND)):
        band = (years > end - BAND) & (years <= end) & living
        for origin, fish in (("natural", counts.natural[band]), ("total", counts.total[band])):
            if (fish > 0).sum() >= 2:
                add(f"geomean_{origin}", end - BAND + 1, end, geometric_mean(fish[fish > 0]))
                if (estimates := smoothed[origin][band]).min() > 0:
                    add(
                        f"geomean_{origin}_smoothed", end - BAND + 1, end, geometric_mean(estimates)
                    )
        if np.isfinite(fraction[band]).any():
            share = float(np.nanmean(fraction[band]))
            add("fraction_natural", end - BAND + 1, end, share)
            if end == last and share < _MOSTLY:
                message = (
                    f"Most recent spawners ({1 - share:.0%}) are hatchery fish. Results depend on "
                    "how well they breed."
                )
                tables.note(Note("warning", message))

    first = last - TREND_VALUES + 1
    span = (years >= first) & (smoothed["natural"] > 0)
    counted = years[span & (counts.total > 0) & (counts.natural != 0)]
    if (counted < first + BAND).sum() >= 2 and (counted > last - BAND).sum() >= 2:
        time, logs = years[span] - years[span].mean(), np.log(smoothed["natural"][span])
        (slope, _), covariance = np.polyfit(time, logs, 1, cov=True)
        half = stdtrit(time.size - 2, 0.975) * np.sqrt(covariance[0, 0])
        add("trend_15", first, last, slope, lower=slope - half, upper=slope + half)

    recent = counts.natural[years > last - GOAL_YEARS]
    if recovery_goal and (known := np.isfinite(recent).sum()):
        add(
            "percent_of_goal", last - GOAL_YEARS + 1, last, 100 * np.nanmean(recent) / recovery_goal
        )
        if known < GOAL_YEARS - (~living[-GOAL_YEARS:]).sum():
            message = f"Progress toward the goal rests on {known} of the last {GOAL_YEARS} years."
            tables.note(Note("info", message))
