"""The probability of a long-term decline, from each analysis that estimates one."""

from salmonpva.base.tables import Row
from salmonpva.engine.lasting_trend import YEARS_OF_INCREASE
from salmonpva.engine.tables import LASTING_TRENDS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Heading, grid
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Is there a lasting decline?", 59
_WORTH_A_RATE = 0.25  # below this chance, the decline's rate is mostly its prior's


def build(page: Page) -> Content:
    found = [
        (lead, row)
        for lead in page.fitted
        for row in page.tables.rows(LASTING_TRENDS_TABLE, **lead.where("rrs"))
        if row["prior_share"]
    ]
    if not found:
        return Content()
    caption = (
        "The chance that the record shows a trend that goes on, and not a swing that will reverse."
        " The risks allow for both, in these proportions."
    )
    content = Content([grid(caption, [_cells(*each) for each in found], labels=2)])
    content.answers = [("future", _sentence(row)) for lead, row in found if lead is page.headline]
    content.methods = [
        Heading("Lasting trends"),
        (
            "In part of the prior, the model gains a straight line in logarithms, which goes on"
            " into the future. Each record's own likelihood then weighs a decline, an increase"
            " and no trend. The prior is a judgement, since runs that dwindle stop being counted"
            " and so are missing from the data that taught the other priors. A decline goes on"
            f" for ever, and an increase for {YEARS_OF_INCREASE} years."
        ),
    ]
    return content


def _sentence(row: Row) -> str:
    chance = words.chance(row["p_decline"])
    text = f"The chance of a lasting decline in {row['quantity']} is {chance}"
    if row["p_decline"] < _WORTH_A_RATE:
        return f"{text}, and the risk allows for it."
    rate = f"{-row['median']:.0f}% a year"
    return f"{text}. That share of the simulations goes on falling, by about {rate}."


def _cells(lead: Lead, row: Row) -> dict[str, str]:
    return {
        "Analysis": lead.label,
        "Trend in": row["quantity"],
        "Decline, before the data": words.percent(row["prior_share"] / 2),
        "Decline": words.chance(row["p_decline"]),
        "Increase": words.chance(row["p_increase"]),
        "Yearly change, if a decline": words.change(row["median"], 1),
        "95% interval": words.interval(row, words.change, 1),
    }
