"""A population's history as it was known at the end of an earlier year."""

from dataclasses import replace

from salmonpva.domain.analysis import Analysis, Assessment, Scenario
from salmonpva.domain.count_based import FEWEST_COUNTS
from salmonpva.domain.hindcast import FORECAST_YEARS
from salmonpva.domain.spawner_recruit import FitOptions
from salmonpva.reconstruct.abundance import abundance
from salmonpva.reconstruct.broods import reconstruct_broods, shortfall
from salmonpva.reconstruct.history import History, reconstruct


def history_until(assessment: Assessment, analysis: Analysis, year: int) -> History | str:
    """The history for that one analysis, or why the data up to `year` cannot support it.

    The data are cut before anything is filled, so no later year reaches a mean or a gap.
    """
    assert analysis.hindcast is not None
    population = assessment.population.until(year)
    forecast = Scenario("hindcast", FORECAST_YEARS, {}, analysis.hindcast.settings)
    alone = replace(analysis, scenarios=(forecast,), targets={}, hindcast=None)
    history = reconstruct(Assessment(population, assessment.seed, (alone,)))
    if isinstance(analysis.options, FitOptions):
        choice = analysis.options.broods
        for rrs in analysis.rrs:
            assert rrs is not None
            broods = reconstruct_broods(population, history.runs, rrs, choice)
            if reason := shortfall(population, broods, choice):
                return reason
        return history
    needed = 1 if analysis.options.growth else FEWEST_COUNTS
    found = abundance(history.runs.counts, needed, needed)
    if found is None or found.basis != "natural":
        return f"it needs {needed} or more counts of natural spawners above zero"
    return history
