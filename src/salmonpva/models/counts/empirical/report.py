"""The empirical model's estimates of a run's level and variability."""

from salmonpva.engine.tables import LASTING_TRENDS_TABLE
from salmonpva.models.counts.empirical.process import OFFSET
from salmonpva.models.counts.report import AS_BEFORE
from salmonpva.models.counts.tables import EMPIRICAL_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Block, Equation, Heading, grid
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Level and swings of the counts", 58

_FISH = {
    "present": "Spawners in an ordinary year now",
    "usual": "The level that they return towards",
}
_SWINGS = {
    "decades_sd": "Good and bad decades",
    "line_sd": "Strong and weak brood lines",
    "noise_sd": "Single years, and counting error",
    "wander_sd": "Lasting change in the level, each year",
}
_METHODS: list[Block] = [
    Heading("Empirical projection"),
    Equation("ln(count + c) = level + trend + decades + line + noise,"),
    f"where c is {OFFSET:.0%} of the recent counts. The level is a random walk, the decades an"
    " autoregression on the year before, and the line one on the year a cycle before. The sizes"
    " of those four have priors that were learned from real series, by species. Each draw takes"
    " its own sizes and its own present state, given the counts. The lasting parts are projected"
    " somewhat smaller than they were, which forecast real runs best.",
]


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        rows = {row["parameter"]: row for row in page.tables.rows(EMPIRICAL_TABLE, **lead.where())}
        if not rows:
            continue
        lines = [
            {
                "Quantity": title,
                "Median": show(rows[name]["median"]),
                "95% interval": words.interval(rows[name], show),
            }
            for titles, show in ((_FISH, words.about), (_SWINGS, words.fixed))
            for name, title in titles.items()
        ]
        caption = f"The run by {lead.named}. The last four are standard deviations, in logarithms."
        content.add(page, lead, grid(caption, lines))
        content.methods, content.sources = _METHODS, [sources.REAL_RUNS]
        if page.is_headline(lead):
            now, usual = (words.about(rows[name]["median"]) for name in _FISH)
            drivers = f"An ordinary year now brings about {now} spawners"
            trend = page.tables.row(LASTING_TRENDS_TABLE, **lead.where())
            if trend and trend["p_decline"] > 0.5:
                drivers += ". The risk comes mostly from the chance that the decline goes on."
            else:
                drivers += (
                    f", and the run tends to return towards about {usual}. The risk comes from its"
                    " swings, and from slow change in that level."
                )
            content.answers += [("future", AS_BEFORE), ("drivers", drivers)]
    return content
