"""Reconstruct a population's runs and broods, and pass them to each model's fit."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.linalg import LinAlgError

from salmonpva.base.arrays import keep_freed_memory
from salmonpva.base.tables import ResultTables
from salmonpva.data.runs import Runs, fraction_natural, reconstruct_runs
from salmonpva.engine.analysis import (
    Analysis,
    Assessment,
    Ensemble,
    SharedFit,
    SharedResult,
    Unsupported,
)
from salmonpva.engine.tables import RUNS_TABLE


@dataclass(frozen=True)
class History:
    assessment: Assessment
    runs: Runs
    up_to_date: Runs  # the same, with missing recent losses and origins filled by assumption
    samples: dict[tuple[str, float | None], Any]  # each fit's data, by analysis and rrs
    tables: ResultTables
    reported: bool = True  # False in a hindcast, whose fits need no descriptive tables


def reconstruct(assessment: Assessment) -> History:
    population = assessment.population
    runs = reconstruct_runs(population)
    tables = ResultTables()
    tables.note(*population.notes, *runs.notes, *assessment.notes)
    tables.note(*(skipped.note for skipped in assessment.skipped))
    counts = runs.counts
    tables.add(
        RUNS_TABLE,
        year=counts.years,
        natural=counts.natural,
        hatchery=counts.hatchery,
        total=counts.total,
        fraction_natural=fraction_natural(counts),
        broodstock=counts.broodstock,
        harvest_rate=runs.harvest_rate,
        other_mortality_rate=runs.other_rate,
        run=runs.run,
    )
    history = History(assessment, runs, reconstruct_runs(population, up_to_date=True), {}, tables)
    for analysis in assessment.analyses:
        if analysis.model.prepare:
            analysis.model.prepare.load().prepare(history, analysis)
    return history


def fit_shared(shared: SharedFit, members: list[History]) -> SharedResult:
    keep_freed_memory()
    result = shared.estimator.load().fit(shared.options, members)
    return replace(result, name=shared.name, fit=shared if shared.report else None)


def fit_analysis(
    history: History, analysis: Analysis, shared: list[SharedResult], tables: ResultTables
) -> list[Ensemble]:
    """Fit one analysis. If that fails, raise Unsupported and leave the tables unchanged."""
    keep_freed_memory()
    values, own = {r.name: r.value for r in shared if r.name in analysis.needs}, ResultTables()
    try:
        ensembles = analysis.model.fit.load().fit(history, analysis, values, own)
    except (ArithmeticError, LinAlgError) as error:
        raise Unsupported(f"its fit failed ({error})") from error
    tables.extend(own)
    return ensembles
