"""What a few standard changes would do to each risk, so that every report can name a remedy."""

from typing import Any

from salmonpva.base.tables import Tables
from salmonpva.domain.analysis import Analysis, Fitted
from salmonpva.domain.harvest import FixedRate
from salmonpva.domain.spawner_recruit import Future
from salmonpva.risk.trial import Trial

IMPROVEMENT = 1.25  # the report calls this "a quarter"
LEVER_PATHS = 8_000


def tabulate_levers(analysis: Analysis, fitted: Fitted, tables: Tables) -> None:
    for rrs in analysis.rrs:
        for scenario in analysis.scenarios:
            if not isinstance(future := scenario.settings, Future):
                continue
            changes: dict[str, dict[str, Any]] = {
                "none": {},
                "survival": {"survival": future.survival * IMPROVEMENT},
                "capacity": {"capacity": future.capacity * IMPROVEMENT},
                "harvest": {"harvest": FixedRate(0)},
            }
            criteria, trial = list(scenario.criteria), Trial(fitted, analysis, rrs, scenario)
            risks = trial.risks(criteria, list(changes.values()), LEVER_PATHS)
            for criterion, probability in zip(criteria, risks, strict=True):
                tables.add(
                    "levers",
                    analysis=analysis.name,
                    rrs=rrs,
                    scenario=scenario.name,
                    criterion=criterion,
                    change=list(changes),
                    probability=probability,
                )
