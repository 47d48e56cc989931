"""Growth, as the count-based analyses take it."""

import math

from salmonpva.models.counts.tables import GROWTH_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, grid
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Growth from counts", 60

AS_BEFORE = "Harvest, hatcheries and habitat go on acting as they did on the counts."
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
    content, rows, leading = Content(), [], False
    for lead in page.leads:
        if not (growth := page.tables.row(GROWTH_TABLE, **lead.where())):
            continue
        rows.append(
            {
                "Analysis": lead.label,
                "Spawners": growth["basis"] or "",
                "Growth, μ": words.fixed(growth["mean"], 3, "+"),
                "95% interval": words.span(
                    words.fixed(growth.get("lower"), 3, "+"),
                    words.fixed(growth.get("upper"), 3, "+"),
                ),
                "Variance of growth": words.fixed(growth["process_variance"], 3),
                "Variance of counting": (
                    words.fixed(growth.get("observation_variance"), 3).strip(words.UNKNOWN)
                ),
            }
        )
        if page.is_headline(lead):
            leading = True
            change = words.fixed(100 * math.expm1(growth["mean"]), 1, "+")
            content.answers += [
                ("future", AS_BEFORE),
                (
                    "drivers",
                    (
                        f"The projection carries on a typical change of {change}% a year, with its"
                        " yearly swings."
                    ),
                ),
                (
                    "certainty",
                    (
                        "This method allows no rebound from low numbers, so its long-term risks run"
                        " high."
                    ),
                ),
            ]
        if (text := _ESTIMATORS[growth["estimator"]]) not in content.methods:
            content.methods.append(text)
    if rows:
        (content.blocks if leading else content.detail)[:] = [
            (
                "A count-based analysis carries past growth and its swings forward. It has no"
                " density dependence: nothing helps a small population or limits a large one. Its"
                " long-term risks therefore run high, and the top of its projections is not a"
                " forecast."
            ),
            grid("The yearly change in the logarithm of spawners.", rows, labels=2),
        ]
        content.methods[:0] = [
            Heading("Count-based projection"),
            Equation("ln N[t + 1] = ln N[t] + μ + σ z,   z ~ Normal(0, 1)."),
        ]
        content.sources = [sources.MAINE]
    return content
