"""The hindcast stage: cut the record, redo the analysis on what is left, and project."""

import math
from collections.abc import Sequence

import numpy as np

from salmonpva.base.arrays import Flags, Floats
from salmonpva.base.tables import Note, Tables
from salmonpva.engine.analysis import Analysis, Assessment, Run, SharedResult, Unsupported
from salmonpva.engine.hindcast.cuts import history_until
from salmonpva.engine.hindcast.score import (
    FORECAST_YEARS,
    SCORED_YEARS,
    late_mean,
    score,
    score_no_change,
)
from salmonpva.engine.history import History, fit_analysis
from salmonpva.engine.paths.chance import BLOCK, Chance
from salmonpva.engine.paths.chunks import block_of, model_of
from salmonpva.engine.risk.outcomes import POOL

PATHS = 4_000  # at least, for each curve


def tabulate_hindcast(history: History, shared: Sequence[SharedResult] = ()) -> Tables:
    """`shared` holds the results that the population's analyses need."""
    assessment, tables = history.assessment, Tables()
    counts = assessment.population.counts
    for analysis in assessment.analyses:
        for year in analysis.hindcast.cut_years if analysis.hindcast else ():
            try:
                cut, earlier = (
                    history_until(assessment, analysis, year),
                    _shared_at(analysis, shared, year),
                )
                runs = fit_analysis(cut, cut.assessment.analyses[0], earlier, Tables())
            except Unsupported as reason:
                message = f"There is no hindcast from {year}: {reason}."
                tables.note(Note("info", message, analysis=analysis.name))
                continue
            recent, outcome = (
                float(late_mean(counts.until(last).natural, _scored(history, last)))
                for last in (year, year + FORECAST_YEARS)
            )
            for rrs in analysis.rrs:
                curves = {
                    run.curve: _forecast(history, analysis, run, year)
                    for run in runs
                    if run.rrs == rrs
                }
                if len(curves) > 1:
                    curves[POOL] = np.concatenate(list(curves.values()))
                for curve, forecasts in curves.items():
                    tables.add(
                        "hindcast",
                        analysis=analysis.name,
                        rrs=rrs,
                        curve=curve,
                        cut_year=year,
                        observed=math.exp(outcome),
                        **score(forecasts, outcome),
                        **score_no_change(recent, outcome),
                    )
    return tables


def _scored(history: History, last: int) -> Flags:
    return history.runs.lines.living(np.arange(last - SCORED_YEARS, last) + 1)


def _shared_at(analysis: Analysis, shared: Sequence[SharedResult], year: int) -> list[SharedResult]:
    """The fit made at the cut, in place of the one that has seen every year."""
    return [
        SharedResult(analysis.needs[0], result.value[year])
        for result in shared
        if analysis.hindcast and result.name == analysis.hindcast.shared
    ]


def _forecast(history: History, analysis: Analysis, run: Run, cut_year: int) -> Floats:
    assert analysis.hindcast and analysis.model.hindcast
    years = np.arange(run.last_year, cut_year + FORECAST_YEARS) + 1
    settings = analysis.model.hindcast.load().told(analysis.hindcast.settings, history, run, years)
    return late_mean(
        _project(history.assessment, analysis, run, settings, years.size),
        _scored(history, years[-1]),
    )


def _project(
    assessment: Assessment, analysis: Analysis, run: Run, settings: object, years: int
) -> Floats:
    paths, project = math.ceil(PATHS / run.draws) * run.draws, model_of(analysis)
    blocks = (
        block_of(run, Chance(assessment.seed, assessment.population.name, number), paths)
        for number in range(math.ceil(paths / BLOCK))
    )
    return np.hstack([project(run.inputs, settings, years, b).spawners for b in blocks if b])
