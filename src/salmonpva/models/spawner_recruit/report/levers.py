"""What standard changes would do to the headline risk."""

from salmonpva.base.names import listed
from salmonpva.models.spawner_recruit.tables import HARVEST_TABLE, LEVERS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import grid
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "What would change the risk", 95

_CHANGES = {
    "none": "no change",
    "harvest": "no harvest",
    "survival": "a quarter better survival",
    "capacity": "a quarter more habitat",
}
_NOTICEABLE = 0.02  # well above the error of a difference on these few paths


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        rows = page.tables.rows(LEVERS_TABLE, **lead.where("rrs", "scenario", "criterion"))
        risks = {row["change"]: row["probability"] for row in rows}
        if not risks or lead.row["horizon"] != lead.criterion.horizons(lead.scenario.years)[-1]:
            continue
        harvest = page.tables.rows(HARVEST_TABLE, **lead.where("rrs", "curve", "scenario"))[0]
        if not harvest["mean_rate"]:
            del risks["harvest"]
        cells = {
            words.capital(name): words.chance(risks[k]) if k in risks else ""
            for k, name in _CHANGES.items()
        }
        caption = (
            f"The chance of {lead.event}, under one change at a time. These figures rest on fewer"
            " paths than the others, so they may differ from them by a point or so."
        )
        content.add(page, lead, grid(caption, [cells], labels=0))
        if page.is_headline(lead) and lead.row["probability"] > 0.01:
            content.answer("remedies", _sentence(risks))
    return content


def _sentence(risks: dict[str, float]) -> str:
    ranked = sorted(risks, key=lambda change: risks[change])
    helpful = [change for change in ranked if risks[change] < risks["none"] - _NOTICEABLE]
    if not helpful:
        tried = listed((_CHANGES[change] for change in risks if change != "none"), "or")
        return f"The risk would be no more than two points lower with {tried}."
    return (
        f"Of the changes tried, {_CHANGES[helpful[0]]} would help most. The risk would be"
        f" {listed(f'{words.chance(risks[c])} with {_CHANGES[c]}' for c in helpful)}."
    )
