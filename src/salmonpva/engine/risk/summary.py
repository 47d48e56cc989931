"""The gathering stage for one population: everything that its report will show."""

from collections.abc import Iterable, Iterator
from itertools import chain, product

from salmonpva.base.tables import Tables
from salmonpva.engine.analysis import Analysis, Fitted, SharedResult, Summary, rows_for
from salmonpva.engine.paths.chunks import Tallies
from salmonpva.engine.paths.tally import add_by_key
from salmonpva.engine.risk.outcomes import Outcome, tabulate_risk, tabulate_spawners
from salmonpva.engine.risk.settings import tabulate_settings


def summarise(
    fitted: Fitted,
    chunks: Iterable[Tallies],
    shared: Iterable[SharedResult],
    extras: Iterable[Tables],
) -> Summary:
    """`extras` are this population's tables from targets and the hindcast."""
    tallies: Tallies = {}
    add_by_key(tallies, chain.from_iterable(map(dict.items, chunks)))  # holds one chunk at a time
    tables = Tables()
    for part in (fitted.tables, rows_for(fitted.assessment.population.name, shared), *extras):
        tables.extend(part)
    for analysis in (each for each in fitted.assessment.analyses if each.scenarios):
        tabulate_settings(analysis, fitted, tables)
        outcomes = list(_outcomes(analysis, fitted, tallies))
        for outcome in outcomes:
            tabulate_risk(outcome, tables)
            tabulate_spawners(outcome, tables)
        if analysis.model.outcomes:
            analysis.model.outcomes.load().tabulate(analysis, fitted, outcomes, tables)
    # Fits at several rrs tend to say the same thing.
    notes = tables.parts.get("notes", [])
    tables.parts["notes"] = list({tuple(note.items()): note for note in notes}.values())
    return Summary(fitted.assessment, tables)


def _outcomes(analysis: Analysis, fitted: Fitted, tallies: Tallies) -> Iterator[Outcome]:
    for rrs in analysis.rrs:
        places = list(fitted.runs_of(analysis, rrs))
        groups = [[place] for place in places] + ([places] if len(places) > 1 else [])
        for scenario, group in product(analysis.scenarios, groups):
            runs = [fitted.runs[place] for place in group]
            yield Outcome(scenario, runs, [tallies[place, scenario.name] for place in group])
