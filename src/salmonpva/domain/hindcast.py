"""A test of an analysis against years that it has not seen."""

from dataclasses import dataclass
from typing import Any

FORECAST_YEARS = 10
SCORED_YEARS = 5  # the last of them
LEAD_IN = 6  # years before the cut that must be complete, so that a forecast has a start
LEVEL = 0.8  # of a forecast's interval
NO_CHANGE_SD = 0.85  # in logarithms; about the error of "no change" over NOAA's populations


@dataclass(frozen=True)
class Hindcast:
    cut_years: tuple[int, ...]  # each is the last year that one forecast may see
    settings: Any  # the model's own frozen dataclass, as for a scenario
    shared: str | None = None  # the shared fit that redoes the analysis's own at each cut
