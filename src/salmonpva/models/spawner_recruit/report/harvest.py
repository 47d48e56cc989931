"""What each harvest rule costs and gives."""

import numpy as np

from salmonpva.base.tables import Row, column, distinct
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.models.spawner_recruit.tables import (
    DISTRIBUTIONS_TABLE,
    HARVEST_CELLS_TABLE,
    HARVEST_TABLE,
)
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Block, Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, names
from salmonpva.pages.drawing.looks import (
    INK,
    marking,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Future harvest", 90

_MOST_ROWS = 24
_QUANTITIES = {
    "spawners": "Spawners",
    "catch": "Catch (fish)",
    "target_rate": "Target rate (%)",
    "realised_rate": "Realised rate (%)",
}


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        harvests = page.tables.rows(HARVEST_TABLE, **lead.where("rrs", "curve"))
        if not any(row["mean_rate"] for row in harvests):
            continue
        risks = {
            r["scenario"]: r
            for r in page.tables.rows(
                RISK_TABLE, **lead.where("rrs", "curve", "criterion", "horizon")
            )
        }
        rows = [_row(lead, row, risks.get(row["scenario"])) for row in harvests]
        caption = (
            f"Yearly harvest in the projections, beside the chance of {lead.event}. Years with no"
            " catch include those after a collapse."
        )
        caution = lead.analysis.reliability.harvest_caution
        blocks: list[Block] = [grid(caption, rows), *filter(None, [caution])]
        if page.is_headline(lead):
            rate = next(
                row["mean_rate"] for row in harvests if row["scenario"] == lead.scenario.name
            )
            taken = (
                f"Harvest takes {words.percent(rate)} of the run on average"
                if rate >= 0.005
                else "There is next to no harvest"
                if rate
                else "There is no harvest"
            )
            content.answers.append(("drivers", f"{taken} in the projection."))
        futures = [scenario.settings for scenario in lead.analysis.scenarios]
        if len({(future.harvest, future.harvest_cv, future.forecast_cv) for future in futures}) > 1:
            blocks += [
                _trade_off(lead, [row for row in harvests if row["scenario"] in risks], risks),
            ]
            blocks.append(_distributions(page, lead))
        elif futures[0].harvest_cv or hasattr(futures[0].harvest, "seeding"):
            blocks.append(_distributions(page, lead))
        content.add(page, lead, *blocks)
        cells = page.tables.rows(HARVEST_CELLS_TABLE, **lead.where("rrs", "curve"))
        content.detail += [
            _cells(name, [c for c in cells if c["scenario"] == name])
            for name in distinct(cells, "scenario")
        ]
        if not content.methods and (cells or any(future.harvest_cv for future in futures)):
            content.methods = [
                Heading("Harvest rules"),
                (
                    "As in the Fishery Risk Assessment (2010), a realised rate is its target × (1 +"
                    " CV × z), held between 0 and the cap. A matrix takes its row from the spawners"
                    " of one modal age earlier, and its column from a survival index that is"
                    " correlated with that brood's success."
                ),
            ]
            content.sources = [sources.COHO]
    return content


def _row(lead: Lead, harvest: Row, risk: Row | None) -> dict[str, str]:
    return {
        "Scenario": words.name(harvest["scenario"]) if len(lead.analysis.scenarios) > 1 else "",
        "Mean rate": (
            words.chance(harvest["mean_rate"], error=0) if harvest["mean_rate"] else "closed"
        ),
        "Mean catch (fish)": words.about(harvest["mean_catch"]),
        "Years closed": words.percent(harvest["p_closed"]) if harvest["p_closed"] else "",
        "Years with no catch": (
            words.chance(harvest["p_no_catch"]) if harvest["mean_rate"] else "all"
        ),
        "Risk": words.risk(risk) if risk else "",
    }


def _trade_off(lead: Lead, harvests: list[Row], risks: dict[str, Row]) -> Picture:
    catch, risk = (
        column(harvests, "mean_catch"),
        np.array([100 * risks[row["scenario"]]["probability"] for row in harvests]),
    )
    top = min(100, max(1, 1.1 * risk.max()))
    panel = Panel(Axis("Mean catch (fish a year)", 0), Axis("Risk (%)", 0, top))
    for number, row in enumerate(harvests[:_MOST_ROWS]):
        key = f"{words.name(row['scenario'])} (closed {words.percent(row['p_closed'])})"
        panel.dots(catch[number], risk[number], *marking(number), 6, number // 6 % 2 == 1, key)
    caption = (
        f"The chance of {lead.criterion.describe()} against the catch, for each scenario. The key"
        " gives the share of years in which each is closed. The best rules lie low and to the"
        " right."
    )
    return picture([panel], caption, "A scatter plot of risk against mean catch.")


def _distributions(page: Page, lead: Lead) -> Picture:
    labels = [words.name(scenario.name) for scenario in lead.analysis.scenarios][:_MOST_ROWS]
    panels, places = list[Panel](), np.arange(len(labels))
    for quantity, title in _QUANTITIES.items():
        rows = page.tables.rows(
            DISTRIBUTIONS_TABLE, **lead.where("rrs", "curve"), quantity=quantity
        )
        q05, q25, q50, q75, q95 = (
            (100 if "rate" in quantity else 1) * column(rows[: len(labels)], q)
            for q in ("q05", "q25", "q50", "q75", "q95")
        )
        panel = Panel(Axis(title, 0, max(1, 1.05 * q95.max())), names(labels))
        panel.strokes((q05, q95), (places, places), key="90% of years")
        panel.strokes((q25, q75), (places, places), width=5, key="50%")
        panel.dots(q50, places, INK, "tick", 8, key="Median")
        panels.append(panel)
    return picture(
        panels,
        "How spawners, catch and rates vary from year to year.",
        "Ranges of spawners, catch and harvest rates by scenario.",
        8 + (11 if max(map(len, labels)) <= 22 else 19) * len(labels),
        (1, 1),
    )


def _cells(scenario: str, cells: list[Row]) -> Grid:
    rows: dict[int, dict[str, str]] = {}
    for cell in cells:
        row = rows.setdefault(
            cell["seeding_class"], {"Parents (1 is most)": f"{cell['seeding_class']}"}
        )
        row[f"Survival class {cell['survival_class']}"] = words.chance(cell["share"])
    return grid(
        f"The share of years in each cell of the matrix, in the scenario “{words.name(scenario)}”."
        " Survival runs from poor to good.",
        list(rows.values()),
    )
