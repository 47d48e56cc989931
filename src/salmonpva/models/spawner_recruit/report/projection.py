"""The methods of the projection. Its figures are those of every model."""

from salmonpva.pages import sources
from salmonpva.pages.blocks import Equation, Heading
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Spawner-recruit projection", 71


def build(page: Page) -> Content:
    content = Content()
    if page.tables.row("fits"):
        content.methods = [
            Heading(TITLE),
            "Projections hold natural fish only. Each year's spawners are its run less harvest and "
            "other mortality. Their recruits, which return over several ages, are",
            Equation("R = survival × capacity × f(S / capacity) × exp ε,"),
            Equation("ε[t] = ρ ε[t − 1] + σ √(1 − ρ²) z,   z ~ Normal(0, 1),"),
            "where f is the curve and the two multipliers are 1 unless the settings say otherwise. "
            "Every scenario meets the same random numbers, so their differences are not noise.",
        ]
        content.sources = [sources.FALCY]
    return content
