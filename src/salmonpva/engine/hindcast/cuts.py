"""The years at which a record can be cut, and its history as it was known then."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.names import year_ranges
from salmonpva.base.notes import Note
from salmonpva.data.lines import brood_lines
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Analysis, Assessment, Scenario, Unsupported
from salmonpva.engine.hindcast.score import LEAD_IN
from salmonpva.engine.history import History, reconstruct


def cut_years(
    withhold: list[int],
    years: int,
    population: Population,
    conditions: dict[str, Floats],
    notes: list[Note],
) -> tuple[int, ...]:
    """Return the years at which the record can be cut for a hindcast.

    Only recorded counts qualify, never filled ones. `conditions` are the other series, by name,
    that the forecast is conditioned on.
    """
    counts, lines = population.counts, brood_lines(population)
    if not counts.years.size:
        notes.append(Note("info", "There is no hindcast, because there are no counts."))
        return ()
    found = []
    for withheld in sorted(withhold, reverse=True):
        cut = int(counts.years[-1]) - withheld
        window = np.arange(cut - LEAD_IN, cut + years + 1)
        problems = ["the record is too short"] * bool(window[0] < counts.years[0])
        window = window[lines.living(window)]
        for name, values in {"natural spawners": counts.natural, **conditions}.items():
            if (gaps := window[np.isnan(at_years(counts.years, values, window))]).size:
                problems.append(f"{name} are missing for {year_ranges(gaps.tolist())}")
        if problems:
            notes.append(Note("info", f"There is no hindcast from {cut}: {problems[0]}."))
        else:
            found.append(cut)
    return tuple(found)


def history_until(assessment: Assessment, analysis: Analysis, year: int) -> History:
    """The history for that one analysis, as the data up to `year` give it. Raises Unsupported.

    The data are cut before anything is filled, so no later year reaches a mean or a gap.
    """
    assert analysis.hindcast and analysis.model.hindcast
    population = assessment.population.until(year)
    forecast = Scenario("hindcast", analysis.hindcast.years, {}, analysis.hindcast.settings)
    alone = replace(analysis, scenarios=(forecast,), targets={}, hindcast=None)
    history = reconstruct(Assessment(population, assessment.seed, (alone,)))
    if reason := analysis.model.hindcast.load().unsupported(history, alone):
        raise Unsupported(reason)
    return replace(history, reported=False)
