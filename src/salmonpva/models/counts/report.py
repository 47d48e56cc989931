"""The growth rate and its variance, from the count-based analyses."""

import math

from salmonpva.base.tables import Row
from salmonpva.models.counts.tables import GROWTH_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, grid
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Growth from counts", 60

AS_BEFORE = "Harvest, hatcheries and habitat go on acting as they did on the counts."
_NO_REBOUND = "This method allows no rebound from low numbers, so its long-term risks run high."
_INTRODUCTION = (
    "A count-based analysis carries past growth and its swings forward. It has no density"
    " dependence: nothing helps a small population or limits a large one. Its long-term risks"
    " therefore run high, and the top of its projections is not a forecast."
)
_ESTIMATORS = {
    "state_space": (
        "Growth is estimated by restricted maximum likelihood, with each count taken as the true"
        " abundance times a lognormal error. Projections start from the estimated last state. Draws"
        " come from the posterior, with priors flat on μ, on the logarithm of the two variances'"
        " sum, and on the angle whose tangent is the ratio of their roots."
    ),
    "dennis": (
        "Growth is estimated by the regression of Dennis et al. (1991), which allows for gaps. It "
        "takes every swing in the counts for a lasting change, and so tends to overstate risk."
    ),
    "given": "Growth is given, and taken as known.",
}


def build(page: Page) -> Content:
    fits = [(x, row) for x in page.leads for row in page.tables.rows(GROWTH_TABLE, **x.where())]
    if not fits:
        return Content()
    content = Content(sources=[sources.MAINE])
    content.methods = [
        Heading("Count-based projection"),
        Equation("ln N[t + 1] = ln N[t] + μ + σ z,   z ~ Normal(0, 1)."),
        *dict.fromkeys(_ESTIMATORS[growth["estimator"]] for _, growth in fits),
    ]
    rows = [_cells(lead, growth) for lead, growth in fits]
    table = grid("The yearly change in the logarithm of spawners.", rows, labels=2)
    lead, growth = fits[0]
    if not page.is_headline(lead):
        content.detail = [_INTRODUCTION, table]
        return content
    content.blocks = [_INTRODUCTION, table]
    change = words.change(100 * math.expm1(growth["mean"]), 1)
    text = f"The projection carries on a typical change of {change} a year, with its yearly swings."
    content.answers = [("future", AS_BEFORE), ("drivers", text), ("certainty", _NO_REBOUND)]
    return content


def _cells(lead: Lead, growth: Row) -> dict[str, str]:
    return {
        "Analysis": lead.label,
        "Spawners": growth["basis"] or "",
        "Growth, μ": words.fixed(growth["mean"], 3, "+"),
        "95% interval": words.interval(growth, words.fixed, 3, "+"),
        "Variance of growth": words.fixed(growth["process_variance"], 3),
        "Variance of counting": words.fixed(growth["observation_variance"], 3).strip(words.UNKNOWN),
    }
