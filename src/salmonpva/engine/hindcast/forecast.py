"""The hindcast stage: cut the record, redo the analysis on what is left, and project."""

import math
from collections.abc import Sequence

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.notes import Note
from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.analysis import Analysis, Assessment, Ensemble, SharedResult, Unsupported
from salmonpva.engine.hindcast.cuts import history_until
from salmonpva.engine.hindcast.declines import DECLINE_YEARS, level_before, score_declines
from salmonpva.engine.hindcast.score import SCORED_YEARS, late_mean, score, score_no_change
from salmonpva.engine.history import History, fit_analysis
from salmonpva.engine.paths.chunks import block_of, model_of
from salmonpva.engine.paths.random_streams import BLOCK, RandomStreams
from salmonpva.engine.risk.outcomes import POOL
from salmonpva.engine.tables import HINDCAST_TABLE

PATHS = 4_000  # at least, for each curve


def tabulate_hindcast(history: History, shared: Sequence[SharedResult] = ()) -> ResultTables:
    """`shared` holds the results that the population's analyses need."""
    assessment, tables = history.assessment, ResultTables()
    for analysis in assessment.analyses:
        for year in analysis.hindcast.cut_years if analysis.hindcast else ():
            try:
                cut = history_until(assessment, analysis, year)
                earlier = _shared_at(analysis, shared, year)
                ensembles = fit_analysis(cut, cut.assessment.analyses[0], earlier, ResultTables())
            except Unsupported as reason:
                message = f"There is no hindcast from {year}: {reason}."
                tables.note(Note("info", message, analysis=analysis.name))
                continue
            for rrs in analysis.rrs:
                curves = {
                    r.curve: _forecast(history, analysis, r, year)
                    for r in ensembles
                    if r.rrs == rrs
                }
                if len(curves) > 1:
                    curves[POOL] = np.hstack(list(curves.values()))
                for curve, paths in curves.items():
                    labels = {"analysis": analysis.name, "rrs": rrs, "curve": curve}
                    tables.add(
                        HINDCAST_TABLE, **labels, cut_year=year, **_scores(history, year, paths)
                    )
    return tables


def _scores(history: History, cut_year: int, paths: Floats) -> Row:
    """Score a forecast against the recorded counts, skipping years of an empty brood line."""
    lines, years = history.runs.lines, cut_year + 1 + np.arange(len(paths))
    counts = lines.counts(history.assessment.population.counts)
    before, later = counts.until(cut_year).natural, at_years(counts.years, counts.natural, years)
    living = lines.living(years)
    recent = float(late_mean(before, np.isfinite(before[-SCORED_YEARS:])))
    outcome = float(late_mean(later, living[-SCORED_YEARS:]))
    window = max(int(living[:DECLINE_YEARS].sum()), 1)
    return {
        "years": len(paths),
        "observed": math.exp(outcome),
        **score(late_mean(paths, living[-SCORED_YEARS:]), outcome),
        **score_no_change(recent, outcome),
        **score_declines(paths[living], later[living], level_before(before), window),
    }


def _shared_at(analysis: Analysis, shared: Sequence[SharedResult], year: int) -> list[SharedResult]:
    """Return the shared fit to the data up to the cut, in place of the fit to all years."""
    return [
        SharedResult(analysis.needs[0], result.value[year])
        for result in shared
        if analysis.hindcast and result.name == analysis.hindcast.shared and year in result.value
    ]


def _forecast(history: History, analysis: Analysis, ensemble: Ensemble, cut_year: int) -> Floats:
    assert analysis.hindcast and analysis.model.hindcast
    years = cut_year + 1 + np.arange(analysis.hindcast.years)
    settings = analysis.model.hindcast.load().conditioned(
        analysis.hindcast.settings, history, ensemble, years
    )
    return project(history.assessment, analysis, ensemble, settings, years.size, PATHS)


def project(
    assessment: Assessment,
    analysis: Analysis,
    ensemble: Ensemble,
    settings: object,
    years: int,
    paths: int,
) -> Floats:
    """Project about `paths` trajectories, and return their spawners as years × paths."""
    paths, model = math.ceil(paths / ensemble.draws) * ensemble.draws, model_of(analysis)
    blocks = (
        block_of(
            ensemble, RandomStreams(assessment.seed, assessment.population.name, number), paths
        )
        for number in range(math.ceil(paths / BLOCK))
    )
    return np.hstack([model(ensemble.inputs, settings, years, b).spawners for b in blocks if b])
