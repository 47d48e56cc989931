"""The hindcast stage: cut the record, redo the analysis on what is left, and project."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.tables import Note, Tables
from salmonpva.domain.analysis import Analysis, Assessment, Run, SharedResult
from salmonpva.domain.harvest import Outlook
from salmonpva.domain.hindcast import FORECAST_YEARS
from salmonpva.domain.population import Series
from salmonpva.domain.spawner_recruit import Future
from salmonpva.fit.population import fit_analysis
from salmonpva.hindcast.score import late_mean, score, score_no_change
from salmonpva.reconstruct.cut import history_until
from salmonpva.reconstruct.history import History
from salmonpva.risk.outcomes import POOL
from salmonpva.simulate.chance import BLOCK, Chance
from salmonpva.simulate.chunks import block_of, model_of

PATHS = 4_000  # at least, for each curve


@dataclass(frozen=True)
class Schedule:
    """A harvest rule that gives each projected year its own known rate."""

    rates: tuple[float, ...]

    def targets(self, outlook: Outlook) -> Floats:
        return np.array(self.rates)[:, None]

    def describe(self, record: Series) -> str:
        return "the rates that occurred"


def tabulate_hindcast(history: History, shared: Sequence[SharedResult] = ()) -> Tables:
    """`shared` holds the results that the population's analyses need."""
    assessment, tables = history.assessment, Tables()
    counts = assessment.population.counts
    for analysis in assessment.analyses:
        for year in analysis.hindcast.cut_years if analysis.hindcast else ():
            cut = history_until(assessment, analysis, year)
            if isinstance(cut, str):
                message = f"There is no hindcast from {year}: {cut}."
                tables.note(Note("info", message, analysis=analysis.name))
                continue
            runs = fit_analysis(
                cut, cut.assessment.analyses[0], _shared_at(analysis, shared, year), Tables()
            )
            recent, outcome = (
                float(late_mean(counts.until(last).natural))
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


def _shared_at(analysis: Analysis, shared: Sequence[SharedResult], year: int) -> list[SharedResult]:
    """The fit made at the cut, in place of the one that has seen every year."""
    return [
        SharedResult(analysis.needs[0], result.value[year])
        for result in shared
        if analysis.hindcast and result.name == analysis.hindcast.shared
    ]


def _forecast(history: History, analysis: Analysis, run: Run, cut_year: int) -> Floats:
    """Of the withheld years, only their harvest rates and hatchery spawners are used."""
    assert analysis.hindcast is not None
    settings, runs = analysis.hindcast.settings, history.runs
    years = np.arange(run.last_year, cut_year + FORECAST_YEARS) + 1
    if isinstance(settings, Future):
        rates, hatchery = (
            at_years(runs.counts.years, values, years)
            for values in (runs.harvest_rate, runs.counts.hatchery)
        )
        settings = replace(
            settings,
            harvest=Schedule(tuple(rates.tolist())),
            hatchery=tuple((run.rrs * hatchery).tolist()) if run.rrs else (),
        )
    return late_mean(_project(history.assessment, analysis, run, settings, years.size))


def _project(
    assessment: Assessment, analysis: Analysis, run: Run, settings: object, years: int
) -> Floats:
    paths, project = math.ceil(PATHS / run.draws) * run.draws, model_of(analysis)
    blocks = (
        block_of(run, Chance(assessment.seed, assessment.population.name, number), paths)
        for number in range(math.ceil(paths / BLOCK))
    )
    return np.hstack([project(run.inputs, settings, years, b).spawners for b in blocks if b])
