"""The fitting stage: one population's trend and analyses."""

from salmonpva.base import plugins
from salmonpva.base.streams import stream
from salmonpva.base.tables import Tables
from salmonpva.domain.analysis import Analysis, Fitted, Run, SharedResult
from salmonpva.fit.trend import tabulate_trend
from salmonpva.reconstruct.history import History

ESTIMATORS = "salmonpva.fit.estimators"


def fit_population(history: History, shared: list[SharedResult]) -> Fitted:
    """`shared` holds the results that its analyses need."""
    assessment, tables = history.assessment, Tables()
    tables.extend(history.tables)
    tabulate_trend(
        history.runs.counts, stream(assessment.seed, assessment.population.name, "trend"), tables
    )
    runs = [
        run
        for analysis in assessment.analyses
        for run in fit_analysis(history, analysis, shared, tables)
    ]
    return Fitted(assessment, tuple(runs), tables)


def fit_analysis(
    history: History, analysis: Analysis, shared: list[SharedResult], tables: Tables
) -> list[Run]:
    values = {result.name: result.value for result in shared if result.name in analysis.needs}
    return plugins.load(ESTIMATORS, analysis.estimator).fit(history, analysis, values, tables)
