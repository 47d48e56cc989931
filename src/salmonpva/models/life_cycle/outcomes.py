"""The tables of one scenario of a life cycle."""

from typing import Any

import numpy as np

from salmonpva.base.notes import Note
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Fitted
from salmonpva.engine.risk.outcomes import Outcome
from salmonpva.models.life_cycle.cycle import Cycle, CycleSettings
from salmonpva.models.life_cycle.sensitivity import sensitivities
from salmonpva.models.life_cycle.stages import by_origin
from salmonpva.models.life_cycle.start import without_noise
from salmonpva.models.life_cycle.steady import FEW_EGGS, returns, typical_rates
from salmonpva.models.life_cycle.tables import (
    EQUIVALENT_CURVE_POINTS_TABLE,
    EQUIVALENT_CURVE_TABLE,
    LIFE_CYCLE_TABLE,
    SENSITIVITY_TABLE,
)

_ENDLESS_EGGS = 1e24


def tabulate(
    analysis: Analysis, fitted: Fitted, outcomes: list[Outcome], tables: ResultTables
) -> None:
    for outcome in outcomes:
        _tabulate_stages(outcome, tables)


def _tabulate_stages(outcome: Outcome, tables: ResultTables) -> None:
    ensemble, scenario = outcome.ensembles[0], outcome.scenario
    cycle: Cycle = ensemble.inputs
    labels = {"analysis": ensemble.analysis, "scenario": scenario.name}
    ahead = np.arange(scenario.years) + 1
    steady = without_noise(cycle, scenario.settings, scenario.years, typical_rates(cycle))
    for stage, fish in steady.items():
        for origin, path in by_origin(fish).items():
            tables.add(
                LIFE_CYCLE_TABLE,
                **labels,
                stage=stage,
                origin=origin,
                year=ensemble.last_year + ahead,
                years_ahead=ahead,
                deterministic=path[:, 0].astype(float),
                **outcome.histogram("yearly", (stage, origin)).percentiles(),
            )
    first = tables.row(EQUIVALENT_CURVE_TABLE, analysis=ensemble.analysis) is None
    _tabulate_curve(cycle, scenario.settings, labels, tables)
    if first:
        rows = sensitivities(cycle, scenario.settings, scenario.years)
        for row in rows:
            tables.add(SENSITIVITY_TABLE, **labels, **row)
        if not rows:
            message = "Without noise the population dies out, so it has no sensitivities."
            tables.note(Note("warning", message, analysis=ensemble.analysis))


def _tabulate_curve(
    cycle: Cycle, settings: CycleSettings, labels: dict[str, Any], tables: ResultTables
) -> None:
    """Natural spawners against the spawners that gave rise to them, with no hatchery."""
    rates = {name: own.under(settings, name) for name, own in typical_rates(cycle).items()}
    eggs = np.geomspace(FEW_EGGS, _ENDLESS_EGGS, 2000)
    recruits, laid = returns(cycle, rates, eggs)
    if not laid[0] > 0:
        tables.add(
            EQUIVALENT_CURVE_TABLE, **labels, productivity=0.0, capacity=None, equilibrium=0.0
        )
        return
    replacement = laid / eggs  # it decreases as eggs increase
    spawners = recruits / replacement
    limited = recruits[-1] < 1.001 * recruits[-2]
    equilibrium = None
    if replacement[-1] < 1:
        # On a Beverton-Holt curve, spawners per recruit is a straight line in spawners.
        equilibrium = np.interp(1, np.maximum.accumulate(1 / replacement), spawners, left=0)
    tables.add(
        EQUIVALENT_CURVE_TABLE,
        **labels,
        productivity=replacement[0],
        capacity=recruits[-1] if limited else None,
        equilibrium=equilibrium,
    )
    shown = np.linspace(0, 1.5 * max(recruits[-1] if limited else 0, settings.start), 61)
    tables.add(
        EQUIVALENT_CURVE_POINTS_TABLE,
        **labels,
        spawners=shown,
        recruits=shown / np.interp(shown, spawners, 1 / replacement),
    )
