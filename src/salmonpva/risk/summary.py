"""The gathering stage for one population: everything that its report will show."""

from collections.abc import Iterable
from functools import reduce

from salmonpva.base.tables import Tables
from salmonpva.domain.analysis import Fitted, SharedResult, Summary, rows_for
from salmonpva.risk.levers import tabulate_levers
from salmonpva.risk.life_cycle import tabulate_stages
from salmonpva.risk.outcomes import Outcome, tabulate_harvest, tabulate_risk, tabulate_spawners
from salmonpva.risk.settings import tabulate_settings
from salmonpva.simulate.chunks import Tallies
from salmonpva.simulate.tally import add_by_key

TABULATORS = (tabulate_risk, tabulate_spawners, tabulate_stages, tabulate_harvest)


def summarise(
    fitted: Fitted,
    chunks: Iterable[Tallies],
    shared: Iterable[SharedResult],
    extras: Iterable[Tables],
) -> Summary:
    """`extras` are this population's tables from targets and the hindcast."""
    tallies: Tallies = reduce(add_by_key, chunks, {})
    tables = Tables()
    for part in (fitted.tables, rows_for(fitted.assessment.population.name, shared), *extras):
        tables.extend(part)
    for analysis in fitted.assessment.analyses:
        tabulate_settings(analysis, fitted, tables)
        tabulate_levers(analysis, fitted, tables)
        for rrs in analysis.rrs:
            places = list(fitted.runs_of(analysis, rrs))
            groups = [[place] for place in places] + ([places] if len(places) > 1 else [])
            for scenario in analysis.scenarios:
                for group in groups:
                    runs = [fitted.runs[place] for place in group]
                    outcome = Outcome(
                        scenario, runs, [tallies[place, scenario.name] for place in group]
                    )
                    for tabulate in TABULATORS:
                        tabulate(outcome, tables)
    # Fits at several rrs tend to say the same thing.
    notes = tables.parts.get("notes", [])
    tables.parts["notes"] = list({tuple(note.items()): note for note in notes}.values())
    return Summary(fitted.assessment, tables)
