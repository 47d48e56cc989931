"""A group's populations' risks side by side, and against its recovery rules."""

import numpy as np
import pandas as pd

from salmonpva.base.names import listed
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Picture, grid
from salmonpva.pages.drawing.axes import Axis, names
from salmonpva.pages.drawing.looks import BLUE, GREY, INK
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.study.groups.group import RecoveryRule
from salmonpva.study.groups.recovery import MET, UNKNOWN
from salmonpva.study.groups.tables import RECOVERY_POPULATIONS_TABLE, RECOVERY_TABLE
from salmonpva.study.report.group.view import GroupPage

TITLE, RULES_TITLE = "Risks side by side", "Recovery rules"
_ROWS_IN_A_FIGURE = 40


def build(page: GroupPage) -> list[Block]:
    leads = page.leads
    events = {lead.event for lead in leads.values()}
    sources = {lead.label for lead in leads.values()}
    lines = []
    for name, row in page.standings.items():
        lead = leads.get(name)
        end = page.ends.get(name)
        notes = [row["note"], f"counts end in {end}" * bool(end and end < max(page.ends.values()))]
        lines.append(
            page.label(name)
            | {"Risk": words.brief(words.risk(lead.row)) if lead else "unknown"}
            | {"Category": row.get("category") or ""}
            | {"Analysis": lead.label if lead and len(sources) > 1 else ""}
            | {"Chance of": lead.event if lead and len(events) > 1 else ""}
            | {"Note": "; ".join(filter(None, notes))}
        )
    caption = "Each population's leading risk"
    caption += f", by the analysis “{min(sources)}”" if len(sources) == 1 else ""
    caption += f": the chance of {min(events)}." if len(events) == 1 else "."
    table = grid(caption, lines, 2, ["Category", "Analysis", "Chance of", "Note"])
    ranked = sorted(leads, key=lambda name: -leads[name].row["probability"])
    ranked += [name for name in page.names if name not in leads]
    firsts = range(0, len(ranked), _ROWS_IN_A_FIGURE) if len(leads) > 1 else ()
    return [table, *(_picture(page, ranked[first:][:_ROWS_IN_A_FIGURE]) for first in firsts)]


def _picture(page: GroupPage, shown: list[str]) -> Picture:
    labels, places = list(map(page.short, shown)), np.arange(len(shown))
    risks = pd.DataFrame([page.leads[name].row if name in page.leads else {} for name in shown])
    percent = 100 * risks.reindex(columns=["probability", "lower", "upper"]).astype(float)
    panel = Panel(Axis("Risk (%)", 0, 100), names(labels))
    panel.strokes(
        (percent.lower, percent.upper), (places, places), GREY, key="95% of parameter draws"
    )
    panel.dots(percent.probability, places, BLUE, size=6, key="Risk")
    for place in np.flatnonzero(percent.probability.isna()).tolist():
        panel.text(2, place, "unknown", "start")
    for rule in page.summary.rules:
        panel.upright(100 * rule.risk, INK, "2 2", "Recovery rule")
    height = 8 + (11 if max(map(len, labels)) <= 44 else 19) * len(shown)
    caption = "The populations, from the most at risk to the least."
    return picture([panel], caption, "Each population's risk, with its range.", height)


def describe(rule: RecoveryRule) -> str:
    share = rule.share and {1: "all", 0.5: "half"}.get(rule.share, words.percent(rule.share))
    whole = "each subgroup" if rule.each == "subgroup" else "the group"
    how_many = f"at least {rule.at_least} of {whole}"
    if share:
        how_many = f"{share} of {whole}" + f", and at least {rule.at_least}," * bool(rule.at_least)
    return f"{how_many} under {rule.risk * 100:g}% risk in {rule.horizon} years"


def in_the_way(page: GroupPage) -> dict[tuple[int, str], list[str]]:
    """For each rule and subgroup that is not met, the populations that do not meet it."""
    found: dict[tuple[int, str], list[str]] = {
        (row["rule"], row["subgroup"]): []
        for row in page.tables.rows(RECOVERY_TABLE)
        if row["result"] != MET
    }
    for row in page.tables.rows(RECOVERY_POPULATIONS_TABLE):
        if (key := (row["rule"], row["subgroup"])) in found and row["result"] != MET:
            remark = " (unknown)" if row["result"] == UNKNOWN else ""
            found[key].append(page.short(row["population"]) + remark)
    return found


def rules(page: GroupPage) -> list[Block]:
    blocks, blocking = list[Block](), in_the_way(page)
    for number, rule in enumerate(page.summary.rules, 1):
        rows = page.tables.rows(RECOVERY_TABLE, rule=number)
        lines = [
            {
                "Subgroup": row["subgroup"] or "none given" * (rule.each == "subgroup"),
                "Result": row["result"],
                **{n.capitalize(): str(row[n]) for n in ("populations", "needed", "meeting")},
                "In the way": "; ".join(blocking.get((number, row["subgroup"]), [])),
            }
            for row in rows
        ]
        caption = f"The rule: {describe(rule)}."
        if few := [row for row in rows if row["populations"] < (rule.at_least or 0)]:
            which = listed(row["subgroup"] or "this group" for row in few)
            caption += f" There are fewer than {rule.at_least} in {which}, so all are needed there."
        blocks.append(grid(caption, lines, 2, ["In the way"]))
    return blocks
