"""Rank the latest counts and broods, and extrapolate any decline, without a population model."""

import math

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.tables import ResultTables, Row
from salmonpva.data.abundance import abundance
from salmonpva.data.population import Population, Series
from salmonpva.engine.tables import BROODS_TABLE, RUNS_TABLE
from salmonpva.status.generations import logs_of, with_fish
from salmonpva.status.tables import DECLINE_TABLE, RECENT_TABLE, TRENDS_TABLE

PROBABLE = 0.9  # the chance that is needed to speak of a decline, or of an increase
_FEWEST_COUNTS = 5
_LARGE_DECLINE = -30  # percent in three generations; the least that any listing criterion names
_COMPLETE = 0.9  # a brood counts as complete when this share of its ages is covered


def is_declining(change: Row) -> bool:
    """Whether a row of the table `decline` shows a probable or a large decline."""
    return change["p_decline"] >= PROBABLE or change["percent_change"] <= _LARGE_DECLINE


def tabulate_recent(
    population: Population, generation: int, threshold: float | None, tables: ResultTables
) -> None:
    """Add the table `recent`. `tables` must already hold the runs, broods, trend and decline."""
    counts = population.counts.where(with_fish(population))
    if not (found := abundance(counts, _FEWEST_COUNTS, 0)):
        return
    series = found.series
    row: Row = {"basis": found.basis, "year": series.years[-1], "spawners": series.values[-1]}
    row |= _ranks(series.values, "count")
    row["usual_run"] = _usual_run(series, tables)
    means = _generation_means(series, counts.years, generation)
    if means.years.size > 1 and means.years[-1] == series.years[-1]:
        row |= {"generation": generation, "generation_mean": means.values[-1]}
        row |= _ranks(means.values, "generation")
    if threshold:
        latest = series.where(series.years > series.years[-1] - generation)
        row["threshold"] = threshold
        for name, slope in _declining_slopes(tables).items():
            row[name] = _year_reaching(threshold, latest, slope)
    tables.add(RECENT_TABLE, **row, **_broods_below_replacement(tables, generation))


def _ranks(values: Floats, prefix: str) -> Row:
    """How many of the earlier values were lower than the last, and how many higher."""
    values = values.round(6)
    return {
        f"{prefix}s": values.size,
        f"{prefix}s_lower": int((values < values[-1]).sum()),
        f"{prefix}s_higher": int((values > values[-1]).sum()),
    }


def _usual_run(spawners: Series, tables: ResultTables) -> float:
    """The median run before harvest. Where a year's run is unknown, its spawners stand in."""
    runs = tables[RUNS_TABLE].set_index("year").run.reindex(spawners.years)
    return float(np.median(np.where(runs > 0, runs, spawners.values)))


def _generation_means(series: Series, living_years: Ints, generation: int) -> Series:
    """Running geometric means, of the generations in which most years were counted."""
    logs, means = logs_of(series.values), {}
    for last in living_years[living_years >= living_years[0] + generation - 1].tolist():
        counted, possible = (
            (years > last - generation) & (years <= last) for years in (series.years, living_years)
        )
        if 2 * counted.sum() > possible.sum():
            means[last] = math.exp(logs[counted].mean())
    return Series(np.array(list(means)), np.array(list(means.values())))


def _declining_slopes(tables: ResultTables) -> dict[str, float]:
    """Return the yearly log slope of each decline, keyed by the column that it is used for."""
    slopes = {}
    recent, whole = tables.row(DECLINE_TABLE, period="three_generations"), tables.row(TRENDS_TABLE)
    if recent and is_declining(recent):
        remaining = max(1 + recent["percent_change"] / 100, 1e-300)
        span = recent["last_year"] - recent["first_year"]
        slopes["threshold_year_recent"] = math.log(remaining) / span
    if whole and whole["p_decline"] >= PROBABLE:
        slopes["threshold_year_long_term"] = math.log1p(whole["percent_change"] / 100)
    return slopes


def _year_reaching(threshold: float, latest: Series, slope: float) -> int | None:
    """Return the year in which the decline reaches the threshold, or None if it already has."""
    above = logs_of(latest.values).mean() - math.log(threshold)
    if above <= 0:
        return None
    return max(math.ceil(latest.years.mean() - above / slope), int(latest.years[-1]) + 1)


def _broods_below_replacement(tables: ResultTables, generation: int) -> Row:
    """Find the latest streak of two or more broods below replacement, if it ended recently."""
    broods = tables[BROODS_TABLE].dropna(subset="recruits")
    broods = broods[(broods.spawners > 0) & (broods.coverage >= _COMPLETE - 1e-9)]
    if broods.empty:
        return {}
    newest = broods.loc[broods.brood_year.idxmax()]  # of the analysis with the latest brood
    broods = broods[(broods.analysis == newest.analysis) & (broods.rrs == newest.rrs)]
    failed = broods.recruits < broods.spawners * (1 - 1e-9)
    # Failed broods are in a row if the same number of successful ones came before each.
    for _, in_a_row in reversed(list(broods[failed].groupby((~failed).cumsum()))):
        if len(in_a_row) > 1 and in_a_row.brood_year.max() > newest.brood_year - generation:
            return {
                "broods_below_replacement": len(in_a_row),
                "first_brood": in_a_row.brood_year.min(),
                "last_brood": in_a_row.brood_year.max(),
                "recruits_per_spawner": in_a_row.recruits.sum() / in_a_row.spawners.sum(),
            }
    return {}
