"""What harvest costs and gives, and what a few standard changes would do to each risk."""

from typing import Any

import numpy as np

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Fitted
from salmonpva.engine.risk.outcomes import Outcome
from salmonpva.engine.risk.reprojection import Reprojection
from salmonpva.engine.steps import times
from salmonpva.models.spawner_recruit.stock import ScenarioSettings
from salmonpva.models.spawner_recruit.tables import (
    DISTRIBUTIONS_TABLE,
    HARVEST_CELLS_TABLE,
    HARVEST_TABLE,
    LEVERS_TABLE,
)

IMPROVEMENT = 1.25  # the report calls this "a quarter"
LEVER_PATHS = 8_000


def tabulate(
    analysis: Analysis, fitted: Fitted, outcomes: list[Outcome], tables: ResultTables
) -> None:
    _levers(analysis, fitted, tables)
    for outcome in outcomes:
        _harvest(outcome, tables)


def _levers(analysis: Analysis, fitted: Fitted, tables: ResultTables) -> None:
    for rrs in analysis.rrs:
        for scenario in analysis.scenarios:
            settings: ScenarioSettings = scenario.settings
            changes: dict[str, dict[str, Any]] = {
                "none": {},
                "survival": {"survival": times(settings.survival, IMPROVEMENT)},
                "capacity": {"capacity": times(settings.capacity, IMPROVEMENT)},
                "harvest": {"harvest": 0},
            }
            criteria, reprojection = (
                list(scenario.criteria),
                Reprojection(fitted, analysis, rrs, scenario),
            )
            risks = reprojection.risks(criteria, list(changes.values()), LEVER_PATHS)
            for criterion, probability in zip(criteria, risks, strict=True):
                tables.add(
                    LEVERS_TABLE,
                    analysis=analysis.name,
                    rrs=rrs,
                    scenario=scenario.name,
                    criterion=criterion,
                    change=list(changes),
                    probability=probability,
                )


def _harvest(outcome: Outcome, tables: ResultTables) -> None:
    first, labels = outcome.tallies[0], outcome.labels
    rate, target = outcome.mean("rate"), outcome.histogram("pooled", "realised_rate")
    varies = target.greatest[0] > target.least[0]
    tables.add(
        HARVEST_TABLE,
        **labels,
        mean_catch=outcome.mean("catch"),
        mean_rate=rate,
        p_no_catch=outcome.mean("no catch"),
        p_closed=outcome.mean("closed"),
        sd_rate=max(outcome.mean("rate squared") - rate**2, 0) ** 0.5 * varies,
    )
    quantities = {"spawners": outcome.histogram("yearly", "spawners").pooled()}
    quantities |= {name: outcome.histogram("pooled", name) for name in first.pooled}
    for name, histogram in quantities.items():
        tables.add(DISTRIBUTIONS_TABLE, **labels, quantity=name, **histogram.percentiles())
    if "cells" in first.counts:
        shares = np.mean(
            [t.counts["cells"] / t.counts["cells"].sum() for t in outcome.tallies], axis=0
        )
        row, column = np.indices(shares.shape).reshape(2, -1) + 1
        tables.add(
            HARVEST_CELLS_TABLE,
            **labels,
            seeding_class=row,
            survival_class=column,
            share=shares.ravel(),
        )
