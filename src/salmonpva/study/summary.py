"""The summarising stage: one population's simulations become the tables that its report shows."""

from collections.abc import Iterable
from itertools import chain

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted, SharedResult, rows_for
from salmonpva.engine.headline import Headline
from salmonpva.engine.paths.chunks import Tallies
from salmonpva.engine.paths.tally import add_by_key
from salmonpva.engine.risk.outcomes import outcomes_of, tabulate_risk, tabulate_spawners
from salmonpva.engine.risk.settings import tabulate_settings
from salmonpva.engine.risk.what_if import tabulate_what_if
from salmonpva.engine.summary import Summary
from salmonpva.status.frameworks import tabulate_frameworks
from salmonpva.status.harvest_advice import tabulate_harvest_advice


def summarise_population(
    fitted: Fitted,
    chunks: Iterable[Tallies],
    shared: Iterable[SharedResult],
    extras: Iterable[ResultTables],
    headline: Headline,
) -> Summary:
    """`extras` are this population's tables from its targets and hindcasts."""
    tallies: Tallies = {}
    add_by_key(tallies, chain.from_iterable(map(dict.items, chunks)))  # holds one chunk at a time
    assessment, tables = fitted.assessment, ResultTables()
    for earlier in (fitted.tables, rows_for(assessment.population.name, shared), *extras):
        tables.extend(earlier)
    for analysis in (each for each in assessment.analyses if each.scenarios):
        tabulate_settings(analysis, fitted, tables)
        outcomes = list(outcomes_of(analysis, fitted, tallies))
        for outcome in outcomes:
            tabulate_risk(outcome, tables)
            tabulate_spawners(outcome, tables)
        if analysis.model.outcomes:
            analysis.model.outcomes.load().tabulate(analysis, fitted, outcomes, tables)
    tables.notes = list(dict.fromkeys(tables.notes))  # fits at several rrs say the same things

    summary = Summary(assessment, tables, headline)
    tabulate_frameworks(summary)
    tabulate_harvest_advice(fitted, headline, tables)
    if lead := summary.leading.first:
        tabulate_what_if(fitted, lead, tables)
    return summary
