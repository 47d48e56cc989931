"""Parameters that the user gave: nothing to estimate."""

from typing import Any

from salmonpva.base.tables import Tables
from salmonpva.domain.analysis import Analysis, Run
from salmonpva.fit.stock import fittings
from salmonpva.reconstruct.history import History


def fit(history: History, analysis: Analysis, shared: dict[str, Any], tables: Tables) -> list[Run]:
    runs = []
    for fitting in fittings(history, analysis, tables):
        for draws in fitting.options.given[fitting.rrs]:
            fitting.describe(draws)
            runs.append(fitting.run(draws))
    return runs
