"""The summarising stage: one population's simulations become the tables that its report shows."""

from collections.abc import Iterable

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted, SharedResult, rows_for
from salmonpva.engine.headline import Headline
from salmonpva.engine.paths.chunks import Tallies
from salmonpva.engine.risk.outcomes import tabulate_outcomes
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
    """Combine a population's results. `extras` are the tables of its targets and hindcasts."""
    assessment, tables = fitted.assessment, ResultTables()
    from_shared = rows_for(assessment.population.name, shared)
    for each in (fitted.tables, from_shared, *extras, tabulate_outcomes(fitted, chunks)):
        tables.extend(each)
    tables.notes = list(dict.fromkeys(tables.notes))  # fits at several rrs say the same things

    summary = Summary(assessment, tables, headline)
    tabulate_frameworks(summary)
    tabulate_harvest_advice(fitted, headline, tables)
    if lead := summary.leading.first:
        tabulate_what_if(fitted, lead, tables)
    return summary
