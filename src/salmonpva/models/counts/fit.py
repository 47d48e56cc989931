"""Estimate the growth rate from counts alone, or take it from the config."""

from dataclasses import replace
from typing import Any

import numpy as np

from salmonpva.base.notes import GRAVE, Note, each_year
from salmonpva.base.sampling import EFFECTIVE_DRAWS
from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.data.abundance import UNSEEN
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.models.counts.growth import estimate_growth
from salmonpva.models.counts.series import series_of
from salmonpva.models.counts.tables import GROWTH_TABLE
from salmonpva.models.counts.walk import GrowthOptions, Walk

_FEW_COUNTS = 15


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    options: GrowthOptions = analysis.options
    name, population, notes = analysis.name, history.assessment.population, list[Note]()
    found = series_of(history.runs, history.up_to_date, *options.needed, notes)
    years, fish = np.zeros(1, dtype=int), np.full(1, np.nan)  # every scenario then states its start
    if found:
        years, fish = found.series.years, np.maximum(found.series.values, UNSEEN)
        zero = found.series.values == 0
        message = "A count of zero is taken as half a fish: fewer than could be seen."
        if options.estimator == "dennis":
            message = (
                "Counts of zero have no logarithm and are left out of the estimate of growth. "
                "That hides the worst years, so risk may be understated."
            )
        notes += each_year("warning", message, years[zero], "escapement", gravity=GRAVE)
    tables.note(*(replace(note, analysis=name) for note in notes))
    last_year, log_last = int(population.counts.years[-1]) if found else 0, np.log(fish[-1:])
    if found and options.estimator == "dennis":
        years, fish = years[~zero], fish[~zero]

    row = {"analysis": name, "estimator": options.estimator, "basis": found and found.basis}
    if options.growth:
        mean, sd = options.growth
        walk = Walk(np.array([mean]), np.array([sd]), log_last)
        tables.add(GROWTH_TABLE, **row, mean=mean, process_variance=sd**2, start=fish[-1])
    else:
        random = stream(history.assessment.seed, population.name, "fit", "growth")
        with_error = options.estimator == "state_space"
        count = max(options.draws, 2 * EFFECTIVE_DRAWS)
        growth = estimate_growth(years, fish, with_error, count, random)
        if not with_error:  # it starts from the last count, even if that is a zero
            draws = replace(growth.draws, log_start=np.repeat(log_last, count))
            growth = replace(growth, log_last=float(log_last[0]), draws=draws)
        estimates = [[growth.mean], [np.sqrt(growth.process_variance)], [growth.log_last]]
        walk = Walk(*np.array(estimates))
        if options.uncertainty:
            draws, kept = growth.draws, slice(options.draws)
            walk = Walk(draws.mean[kept], draws.sd[kept], draws.log_start[kept])
        elif growth.process_variance < 0.01 * (growth.observation_variance or 0):
            message = (
                "Nearly all variation is put down to counting error, so risk may be understated."
            )
            tables.note(Note("warning", message, analysis=name, gravity=GRAVE))
        if years.size < _FEW_COUNTS:
            message = f"Growth rests on only {years.size} counts."
            tables.note(Note("warning", message, analysis=name))
        tables.add(
            GROWTH_TABLE,
            **row,
            mean=growth.mean,
            process_variance=growth.process_variance,
            observation_variance=growth.observation_variance,
            lower=growth.lower,
            upper=growth.upper,
            counts=years.size,
            start=np.exp(growth.log_last),
        )
    walk = replace(walk, living=history.runs.lines.after(last_year))
    sizes = options.draws, options.replicates
    return [Ensemble(name, None, "random_walk", *sizes, inputs=walk, last_year=last_year)]
