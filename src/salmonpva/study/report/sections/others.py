"""Every analysis's main result, in one table and one figure."""

from salmonpva.base.tables import column
from salmonpva.engine.tables import RISK_BY_YEAR_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import marking, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Other analyses", 150
_OLDER = (
    "The analyses marked for comparison have not passed the test on real runs. The published"
    " spawner-recruit methods take productivity as constant, and so are too sure of themselves. The"
    " count-based method lets no run come back, and so its risks run high."
)


def build(page: Page) -> Content:
    content = Content()
    if len(page.leads) > 1:
        content.blocks += [_table(page), _picture(page)]
        content.blocks += [_OLDER] * (len(page.peers) < len(page.leads))
    return content


def _table(page: Page) -> Grid:
    alike = len({lead.event for lead in page.leads}) == 1
    rows = [
        {
            "Analysis": f"{lead.label}{lead.conditions and ','}{lead.conditions}",
            "Chance of": "" if alike else lead.event,
            "Risk": words.risk(lead.row),
            "Category": lead.row["category"] or "",
            "Standing": "leads"
            if page.is_headline(lead)
            else "for comparison" * (lead not in page.peers),
        }
        for lead in page.leads
    ]
    caption = f"The chance of {page.leads[0].event}." if alike else "Each analysis's main result."
    return grid(caption, rows, labels=2, prose=["Category", "Standing"])


def _picture(page: Page) -> Picture:
    highest = max(lead.row["probability"] for lead in page.leads)
    panel = Panel(years("Years ahead", 0), Axis("Risk (%)", 0, min(100, max(1, 110 * highest))))
    for number, lead in enumerate(page.leads):
        rows = page.tables.rows(
            RISK_BY_YEAR_TABLE, **lead.where("rrs", "curve", "scenario", "criterion")
        )
        if rows:
            x, y = column(rows, "horizon"), 100 * column(rows, "probability")
            panel.line(x, y, *style(number), 1.2 if number else 2.2, lead.label)
        else:
            x, y = lead.row["horizon"], 100 * lead.row["probability"]
            panel.dots(x, y, *marking(number), 6, key=lead.label)
    caption = "Each analysis's risk, as the years pass."
    return picture([panel], caption, "Lines of risk over time, one for each analysis.", 105)
