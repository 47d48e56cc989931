"""Choose the series of counts that the count-based methods are fitted to."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Ints
from salmonpva.base.notes import GRAVE, Note
from salmonpva.data.abundance import ON_TOTAL, Abundance, abundance
from salmonpva.data.population import Series
from salmonpva.data.runs import Runs
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.models.counts.walk import WalkSettings


def series_of(
    recorded: Runs, runs: Runs, known: int, positive: int, notes: list[Note]
) -> Abundance | None:
    """Return the counts to fit, without empty brood lines, or None if there are too few.

    `runs` is `recorded` with recent unknown origins filled, so the series reaches the last count.
    """
    found = abundance(recorded.living, known, positive)
    if found is None:
        return None
    fish, years = getattr(runs.living, found.basis), runs.counts.years
    added = np.setdiff1d(years[np.isfinite(fish)], found.series.years)
    notes += [note for note in runs.assumed if note.table == "escapement" and note.year in added]
    if found.basis == "total":
        notes.append(Note("warning", ON_TOTAL.format(what="the forecast"), gravity=GRAVE))
    return replace(found, series=Series(years[np.isfinite(fish)], fish[np.isfinite(fish)]))


def unsupported(history: History, analysis: Analysis) -> str | None:
    known, positive = analysis.options.needed
    found = series_of(history.runs, history.up_to_date, known, positive, [])
    if found is None or found.basis != "natural":
        return f"it needs {known} or more counts of natural spawners" + " above zero" * bool(
            positive
        )
    return None


def conditioned(
    settings: WalkSettings, history: History, ensemble: Ensemble, years: Ints
) -> WalkSettings:
    return settings
