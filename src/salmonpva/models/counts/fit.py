"""Growth from counts alone, or as given."""

from typing import Any

import numpy as np

from salmonpva.base.arrays import Ints
from salmonpva.base.sampling import EFFECTIVE_DRAWS
from salmonpva.base.streams import stream
from salmonpva.base.tables import Note, Tables, each_year
from salmonpva.data.abundance import ON_TOTAL, abundance
from salmonpva.engine.analysis import Analysis, Run
from salmonpva.engine.history import History
from salmonpva.models.counts.growth import estimate_growth
from salmonpva.models.counts.walk import FEWEST_COUNTS, GrowthOptions, Walk, WalkFuture

_FEW_COUNTS = 15


def fit(history: History, analysis: Analysis, shared: dict[str, Any], tables: Tables) -> list[Run]:
    options: GrowthOptions = analysis.options
    name, counts = analysis.name, history.runs.counts
    needed = 1 if options.growth else FEWEST_COUNTS
    found = abundance(counts, needed, needed)
    years, fish = np.zeros(1, dtype=int), np.full(1, np.nan)  # every scenario then states its start
    if found:
        positive = found.series.values > 0
        years, fish = found.series.years[positive], found.series.values[positive]
        message = (
            "Counts of zero have no logarithm and are left out of the count-based analysis. "
            "That hides the worst years, so risk may be understated."
        )
        tables.note(
            *each_year("warning", message, found.series.years[~positive], "escapement", name)
        )
        if found.basis == "total":
            tables.note(
                Note("warning", ON_TOTAL.format(what="the count-based analysis"), analysis=name)
            )
        if years[-1] < counts.years[-1]:
            message = (
                f"The projection starts after {years[-1]}, the last year with a count that it can"
                " use."
            )
            tables.note(Note("warning", message, analysis=name))

    row: dict[str, Any] = {
        "analysis": name,
        "estimator": options.estimator,
        "basis": found and found.basis,
    }
    if options.growth:
        mean, sd = options.growth
        walk = Walk(np.array([mean]), np.array([sd]), np.log(fish[-1:]))
        tables.add("growth", **row, mean=mean, process_variance=sd**2, start=fish[-1])
    else:
        random = stream(
            history.assessment.seed, history.assessment.population.name, "fit", "growth"
        )
        with_error, count = (
            options.estimator == "state_space",
            max(options.draws, 2 * EFFECTIVE_DRAWS),
        )
        growth = estimate_growth(years, fish, with_error, count, random)
        walk = Walk(
            *np.array([[growth.mean], [np.sqrt(growth.process_variance)], [growth.log_last]])
        )
        if options.uncertainty:
            kept = slice(options.draws)
            walk = Walk(
                growth.draws.mean[kept], growth.draws.sd[kept], growth.draws.log_start[kept]
            )
        elif growth.process_variance < 0.01 * (growth.observation_variance or 0):
            message = (
                "Nearly all variation is put down to counting error, so risk may be understated."
            )
            tables.note(Note("warning", message, analysis=name))
        if years.size < _FEW_COUNTS:
            tables.note(
                Note("warning", f"Growth rests on only {years.size} counts.", analysis=name)
            )
        tables.add(
            "growth",
            **row,
            mean=growth.mean,
            process_variance=growth.process_variance,
            observation_variance=growth.observation_variance,
            lower=growth.lower,
            upper=growth.upper,
            counts=years.size,
            start=np.exp(growth.log_last),
        )
    return [Run(name, None, "random_walk", options.draws, options.replicates, walk, int(years[-1]))]


def unsupported(history: History, analysis: Analysis) -> str | None:
    needed = 1 if analysis.options.growth else FEWEST_COUNTS
    found = abundance(history.runs.counts, needed, needed)
    if found is None or found.basis != "natural":
        return f"it needs {needed} or more counts of natural spawners above zero"
    return None


def told(future: WalkFuture, history: History, run: Run, years: Ints) -> WalkFuture:
    return future
