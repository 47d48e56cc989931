"""What each harvest rule costs and gives."""

import numpy as np

from salmonpva.base.tables import Row, column, distinct
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Grid, Heading, Picture, grid
from salmonpva.pages.drawing import BLUE, INK, Drawing, name_axis, room_for, style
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
    content, rows = Content(), []
    for lead in page.leads:
        harvests = page.tables.rows("harvest", **lead.where("rrs", "curve"))
        if not any(row["mean_rate"] for row in harvests):
            continue
        risks = {
            r["scenario"]: r
            for r in page.tables.rows("risk", **lead.where("rrs", "curve", "criterion", "horizon"))
        }
        rows += [_row(page, lead, row, risks.get(row["scenario"])) for row in harvests]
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
            content.blocks += [
                Heading(lead.label),
                _trade_off(lead, [row for row in harvests if row["scenario"] in risks], risks),
            ]
            content.blocks.append(_distributions(page, lead))
        elif futures[0].harvest_cv or hasattr(futures[0].harvest, "seeding"):
            content.blocks += [Heading(lead.label), _distributions(page, lead)]
        cells = page.tables.rows("harvest_cells", **lead.where("rrs", "curve"))
        content.blocks += [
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
    if rows:
        caption = (
            "Yearly harvest in the projections, beside the risk in the terms of each analysis's"
            " main result. Years with no catch include those after a collapse."
        )
        content.blocks.insert(0, grid(caption, rows, labels=2))
    return content


def _row(page: Page, lead: Lead, harvest: Row, risk: Row | None) -> dict[str, str]:
    return {
        "Analysis": lead.label if len(page.leads) > 1 else "",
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
    drawing = Drawing(height=2.6)
    axes = drawing.panels[0]
    catch, risk = (
        column(harvests, "mean_catch"),
        np.array([100 * risks[row["scenario"]]["probability"] for row in harvests]),
    )
    for number, row in enumerate(harvests[:_MOST_ROWS]):
        look = {
            "marker": "os^Dv<>Ph"[number % 9],
            "color": style(number)["color"],
            "fillstyle": "full" if number < 18 else "none",
        }
        drawing.key(
            f"{words.name(row['scenario'])} (closed {words.percent(row['p_closed'])})",
            axes.plot(
                catch[number], risk[number], linestyle="", markersize=6, clip_on=False, **look
            ),
        )
    axes.set(
        xlabel="Mean catch (fish a year)",
        ylabel="Risk (%)",
        xlim=(0, None),
        ylim=(0, min(100, max(1, 1.1 * risk.max()))),
    )
    caption = (
        f"The chance of {lead.criterion.describe()} against the catch, for each scenario. The key"
        " gives the share of years in which each is closed. The best rules lie low and to the"
        " right."
    )
    return drawing.finish(caption, "A scatter plot of risk against mean catch.")


def _distributions(page: Page, lead: Lead) -> Picture:
    names = [scenario.name for scenario in lead.analysis.scenarios][:_MOST_ROWS]
    labels = [words.name(name) for name in names]
    drawing = Drawing((1,) * 4, height=0.8 + 0.19 * len(names), left=room_for(labels), gap=0.35)
    for axes, (quantity, title) in zip(drawing.panels, _QUANTITIES.items(), strict=True):
        rows = page.tables.rows("distributions", **lead.where("rrs", "curve"), quantity=quantity)[
            : len(names)
        ]
        q05, q25, q50, q75, q95 = (
            (100 if "rate" in quantity else 1) * column(rows, q)
            for q in ("q05", "q25", "q50", "q75", "q95")
        )
        places = np.arange(len(rows))
        drawing.key("90% of years", axes.hlines(places, q05, q95, color=BLUE, linewidth=1))
        drawing.key("50%", axes.hlines(places, q25, q75, color=BLUE, linewidth=5))
        drawing.key("Median", axes.plot(q50, places, "|", color=INK, markersize=8, clip_on=False))
        name_axis(axes, labels if axes is drawing.panels[0] else [""] * len(names))
        axes.set(xlabel=title, xlim=(0, max(1, 1.05 * q95.max())))
        axes.locator_params(axis="x", nbins=2)
    return drawing.finish(
        "How spawners, catch and rates vary from year to year.",
        "Ranges of spawners, catch and harvest rates by scenario.",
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
