"""Scores of forecast accuracy. Forecasts and outcomes are means of log spawners."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean
from typing import Self

import numpy as np

from salmonpva.base.arrays import Flags, Floats
from salmonpva.base.tables import Row

SCORED_YEARS = 5  # only this many years at the end of a forecast are scored
LEAD_IN = 6  # years before the cut that must be complete, so that a forecast has a start
LEVEL = 0.8  # of a forecast's interval
NO_CHANGE_SD = 0.85  # in logarithms; about the error of "no change" over NOAA's populations
_ENDS = {"lower": (1 - LEVEL) / 2, "median": 0.5, "upper": (1 + LEVEL) / 2}
NO_CHANGE = "no_change_"  # starts the names of its columns


def late_mean(spawners: Floats, living: Flags) -> Floats:
    """The mean logarithm over the last years that have a brood line, with a floor of one fish."""
    return np.log(np.maximum(spawners[-SCORED_YEARS:][living], 1), dtype=float).mean(axis=0)


def crps(forecasts: Floats, outcome: float) -> float:
    """The continuous ranked probability score: E|X − y| − E|X − X′| / 2."""
    count = forecasts.size
    half_spread = (2 * np.arange(count) - count + 1) @ np.sort(forecasts) / count**2
    return float(np.abs(forecasts - outcome).mean() - half_spread)


def score(forecasts: Floats, outcome: float) -> Row:
    return {
        **{end: math.exp(np.quantile(forecasts, level)) for end, level in _ENDS.items()},
        "quantile": ((forecasts < outcome).mean() + (forecasts <= outcome).mean()) / 2,
        "crps": crps(forecasts, outcome),
    }


def score_no_change(recent: float, outcome: float) -> Row:
    """A normal forecast about the recent mean, whose score has a closed form."""
    unit, z = NormalDist(), (outcome - recent) / NO_CHANGE_SD
    found = {end: math.exp(recent + NO_CHANGE_SD * unit.inv_cdf(p)) for end, p in _ENDS.items()}
    found["crps"] = NO_CHANGE_SD * (z * (2 * unit.cdf(z) - 1) + 2 * unit.pdf(z) - math.pi**-0.5)
    return {NO_CHANGE + name: value for name, value in found.items()}


@dataclass(frozen=True)
class Record:
    """The interval coverage and mean CRPS of a set of rows of the hindcast table."""

    forecasts: int
    too_high: int  # the outcome was below the interval
    too_low: int
    crps: float

    @classmethod
    def of(cls, rows: Sequence[Row], prefix: str = "") -> Self:
        """Summarise the rows. With the prefix `NO_CHANGE`, score the no-change forecast."""
        return cls(
            len(rows),
            sum(row["observed"] < row[f"{prefix}lower"] for row in rows),
            sum(row["observed"] > row[f"{prefix}upper"] for row in rows),
            fmean(row[f"{prefix}crps"] for row in rows),
        )

    @classmethod
    def pooled(cls, records: Sequence[Self]) -> Self:
        counts = [record.forecasts for record in records]
        return cls(
            sum(counts),
            sum(record.too_high for record in records),
            sum(record.too_low for record in records),
            fmean([record.crps for record in records], counts),
        )

    @property
    def held(self) -> int:
        return self.forecasts - self.too_high - self.too_low

    @property
    def coverage(self) -> float:
        return self.held / self.forecasts
