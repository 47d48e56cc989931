"""The fitting stage: one population's trend and analyses."""

from dataclasses import replace

from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Ensemble, Fitted, SharedResult, Skipped, Unsupported
from salmonpva.engine.history import History, fit_analysis
from salmonpva.status.trend import tabulate_trend


def fit_population(history: History, shared: list[SharedResult]) -> Fitted:
    """Fit the trend and each analysis. An analysis whose fit fails is recorded as skipped."""
    assessment, tables = history.assessment, ResultTables()
    tables.extend(history.tables)
    random = stream(assessment.seed, assessment.population.name, "trend")
    tabulate_trend(assessment.population, history.runs, random, tables)
    ensembles, fitted, skipped = list[Ensemble](), [], list(assessment.skipped)
    for analysis in assessment.analyses:
        try:
            found = fit_analysis(history, analysis, shared, tables)
            ensembles += found if analysis.scenarios else []
            fitted.append(analysis)
        except Unsupported as reason:
            skipped.append(Skipped(analysis.name, analysis.method, analysis.title, str(reason)))
            tables.note(skipped[-1].note)
    assessment = replace(assessment, analyses=tuple(fitted), skipped=tuple(skipped))
    return Fitted(assessment, tuple(ensembles), tables)
