"""Every analysis's main result, in one table and one figure."""

from salmonpva.engine.tables import RISK_BY_YEAR_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, Picture, grid
from salmonpva.pages.drawing.looks import marking, style
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page
from salmonpva.study.report.sections.risk import risk_panel

TITLE, ORDER = "Other analyses", 150
_OLDER = (
    "The analyses marked for comparison have not passed the test on real runs. The published"
    " spawner-recruit methods take productivity as constant, and so are too sure of themselves. The"
    " count-based method lets no run come back, and so its risks run high."
)


def build(page: Page) -> Content:
    if len(page.leads) < 2:
        return Content()
    caveats = [_OLDER] if len(page.peers) < len(page.leads) else []
    return Content([_table(page), _picture(page), *caveats])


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
    panel = risk_panel(max(lead.row["probability"] for lead in page.leads))
    for number, lead in enumerate(page.leads):
        where = lead.where("rrs", "curve", "scenario", "criterion")
        risks = page.tables.select(RISK_BY_YEAR_TABLE, **where)
        if not risks.empty:
            width = 1.2 if number else 2.2
            panel.line(risks.horizon, 100 * risks.probability, *style(number), width, lead.label)
        else:
            x, y = lead.row["horizon"], 100 * lead.row["probability"]
            panel.dots(x, y, *marking(number), 6, key=lead.label)
    caption = "Each analysis's risk, as the years pass."
    return picture([panel], caption, "Lines of risk over time, one for each analysis.", 105)
