"""Estimate those survivals of a life cycle that come from paired counts or from tagged fish."""

from dataclasses import replace
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, interval
from salmonpva.base.names import counted, listed
from salmonpva.base.notes import Note
from salmonpva.base.sampling import EFFECTIVE_DRAWS
from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Ensemble, Survival
from salmonpva.engine.history import History
from salmonpva.models.life_cycle.cycle import CycleOptions, Estimated, Paired, Stage, Tagged
from salmonpva.models.life_cycle.stage_curve import PRIOR_SD, beverton_holt, draw_curves
from salmonpva.models.life_cycle.tables import (
    STAGE_COUNTS_TABLE,
    STAGE_CURVES_TABLE,
    STAGE_FITS_TABLE,
)

_FEW_PAIRS = 10
_LITTLE_LEARNT = 0.6  # warn when the posterior's sd exceeds this share of the prior's


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    options: CycleOptions = analysis.options
    assessment, stages = history.assessment, []
    count = max(options.draws, EFFECTIVE_DRAWS)
    for stage in options.cycle.stages:
        labels, given = {"analysis": analysis.name, "stage": stage.name}, stage.survival
        cautions: list[str] = []
        random = stream(assessment.seed, assessment.population.name, "fit", "stage", stage.name)
        if isinstance(given, Paired):
            stage = replace(stage, survival=_curve(given, count, random, labels, tables, cautions))
        elif isinstance(given, Tagged):
            estimated = _tagged(
                stage, given, shared[given.analysis], random.random(count), cautions
            )
            tables.add(
                STAGE_FITS_TABLE, **labels, parameter="survival", **interval(estimated.survival)
            )
            stage = replace(stage, survival=estimated)
        tables.note(*(Note("warning", text, analysis=analysis.name) for text in cautions))
        if stage.observed.years.size:
            counts = {"year": stage.observed.years, "fish": stage.observed.values}
            tables.add(STAGE_COUNTS_TABLE, **labels, origin=stage.observed_origin, **counts)
        stages.append(stage)
    cycle = replace(options.cycle, stages=tuple(stages))
    sizes, last_year = (options.draws, options.replicates), history.runs.last_year
    return [Ensemble(analysis.name, None, "life_cycle", *sizes, inputs=cycle, last_year=last_year)]


def _curve(
    pairs: Paired,
    count: int,
    random: np.random.Generator,
    labels: dict[str, str],
    tables: ResultTables,
    cautions: list[str],
) -> Estimated:
    draws = draw_curves(pairs.before, pairs.after, pairs.entrants, count, random)
    for parameter, values in vars(draws).items():
        tables.add(STAGE_FITS_TABLE, **labels, parameter=parameter, **interval(values))
    before = np.linspace(0, 1.05 * pairs.before.max(), 41)
    curves = beverton_holt(before, draws.productivity[:, None], draws.capacity[:, None])
    tables.add(STAGE_CURVES_TABLE, **labels, before=before, **interval(curves))

    what, size = f"The curve for “{labels['stage']}”", pairs.before.size
    if size < _FEW_PAIRS:
        cautions.append(f"{what} rests on only {size} pairs of counts.")
    if vague := [
        n for n, sd in PRIOR_SD.items() if np.log(getattr(draws, n)).std() > _LITTLE_LEARNT * sd
    ]:
        cautions.append(f"{what} owes much of its {listed(vague)} to the prior, not to the counts.")
    origin = f"a curve fitted to {size} pairs of counts"
    return Estimated(draws.productivity / pairs.entrants, origin, draws.capacity, draws.sigma)


def _tagged(
    stage: Stage,
    given: Tagged,
    models: tuple[Survival, ...],
    evenly: Floats,
    cautions: list[str],
) -> Estimated:
    """Take survival from a tagging fit. Stages share its draws, and so keep their correlation."""
    places = np.array(given.intervals) - 1
    ranked = sorted(models, key=lambda model: model.model != given.model)
    usable = [model for model in ranked if np.isfinite(model.estimates[places]).all()]
    what = f"the survival of “{stage.name}”"
    if not usable:
        cautions.append(
            f"No model of the tagged fish can tell {what}. It is drawn evenly from 0 to 1."
        )
        return Estimated(evenly, "an even spread, as the tagged fish cannot tell it")
    if usable[0] is not ranked[0]:
        cautions.append(
            f"The tagging model {ranked[0].label} cannot tell {what}, so {usable[0].label} is used."
        )
    origin = (
        f"the tagged fish of “{given.analysis.replace('_', ' ')}”, by the model"
        f" {usable[0].label} over {counted(places.size, 'interval')}"
    )
    return Estimated(np.resize(usable[0].draws[:, places].prod(axis=1), evenly.size), origin)
