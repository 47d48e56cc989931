"""The leading risk over a grid of harvest rates, survivals, thresholds and horizons."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted
from salmonpva.engine.headline import Selection
from salmonpva.engine.risk.reprojection import Reprojection
from salmonpva.engine.tables import WHAT_IF_TABLE

PATHS = 2000
_HARVESTS = (None, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7)  # None is the scenario's own
_SURVIVALS = (1, 0.5, 0.75, 1.25, 1.5, 2)
_THRESHOLDS = (1, 0.5, 2, 5, 10)  # times the criterion's
_SOON = 10


def tabulate_what_if(fitted: Fitted, selection: Selection, tables: ResultTables) -> None:
    """Add the what-if grid, whose first point is the headline risk already in `tables`."""
    criterion, settings = selection.criterion, selection.scenario.settings
    horizons = criterion.horizons(selection.scenario.years)
    if criterion.rule != "at_year" and criterion.window <= _SOON < horizons[0]:
        horizons = [_SOON, *horizons]
    horizons = [horizon for horizon in horizons if horizon >= criterion.window]
    thresholds = list(dict.fromkeys(times * criterion.threshold for times in _THRESHOLDS))
    changes: list[tuple[Any, ...]] = [(None, 1)]
    each = [settings]
    if selection.analysis.model.adjustable:
        changes = list(product(_HARVESTS, _SURVIVALS))
        each = [
            (settings if rate is None else settings.varied(harvest=rate)).scaled(survival)
            for rate, survival in changes
        ]
    risks = Reprojection(fitted, selection.analysis, selection.rrs, selection.scenario).by_year(
        [replace(criterion, threshold=threshold) for threshold in thresholds], each, horizons, PATHS
    )
    for place, horizon in enumerate(horizons):
        risks[..., place] = _anchored(risks[..., place], selection.risk_by(horizon, tables) or 0)
    risks = np.maximum.accumulate(risks, axis=2)
    fish, years = (axis.ravel() for axis in np.meshgrid(thresholds, horizons, indexing="ij"))
    for place, (rate, survival) in enumerate(changes):
        tables.add(
            WHAT_IF_TABLE,
            **selection.labels,
            harvest=rate,
            survival=survival,
            threshold=fish,
            horizon=years,
            probability=risks[:, place].ravel(),
        )


def _anchored(risks: Floats, known: float) -> Floats:
    """Rescale the risks, keeping their order, so that the first equals the `known` risk.

    The grid's points share their random numbers, and so much of their error.
    """
    rough = risks[0, 0]
    below = risks * known / max(rough, 1e-12)
    above = known + (risks - rough) * (1 - known) / max(1 - rough, 1e-12)
    return np.where(risks < rough, below, above)
