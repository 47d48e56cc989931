"""One population's summary: its risks, and all that follows from the choice of a headline."""

from collections.abc import Iterable

from salmonpva.base.tables import Tables
from salmonpva.engine.analysis import Fitted, SharedResult, Summary
from salmonpva.engine.headline import Headline, cases
from salmonpva.engine.paths.chunks import Tallies
from salmonpva.engine.risk.summary import summarise
from salmonpva.engine.risk.what_if import tabulate_what_if
from salmonpva.status.frameworks import tabulate_frameworks
from salmonpva.status.harvest_advice import tabulate_harvest_advice


def summarise_population(
    fitted: Fitted,
    chunks: Iterable[Tallies],
    shared: Iterable[SharedResult],
    extras: Iterable[Tables],
    headline: Headline,
) -> Summary:
    summary = summarise(fitted, chunks, shared, extras)
    tabulate_frameworks(summary.assessment, headline, summary.tables)
    tabulate_harvest_advice(fitted, headline, summary.tables)
    for lead in cases(summary.assessment, headline)[:1]:
        tabulate_what_if(fitted, lead, summary.tables)
    return summary
