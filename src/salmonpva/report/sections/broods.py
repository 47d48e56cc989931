"""The brood table, recruits per spawner, and the density test."""

import numpy as np

from salmonpva.base.tables import Row, column
from salmonpva.report import sources, words
from salmonpva.report.blocks import Equation, Grid, Heading, Picture, grid
from salmonpva.report.drawing import BLUE, GREY, INK, Drawing
from salmonpva.report.page import Content, Lead, Page

TITLE, ORDER = "Broods", 40


def build(page: Page) -> Content:
    content, shown = Content(), []
    productivity: list[tuple[str, dict[str, str]]] = []
    fitted = [lead for lead in page.leads if page.tables.row("productivity", **lead.where("rrs"))]
    # Analyses often fit the very same broods, which are then shown once.
    tables = {
        lead.label: [
            list(row.values())[2:] for row in page.tables.rows("broods", **lead.where("rrs"))
        ]
        for lead in fitted
    }
    differ = len({str(rows) for rows in tables.values()}) > 1
    for lead in fitted:
        for row in page.tables.rows("productivity", **lead.where()):
            cells = _productivity(row)
            if cells not in [known for _, known in productivity]:
                productivity.append((lead.label if differ else "", cells))
        if tables[lead.label] not in shown:
            shown.append(tables[lead.label])
            content.blocks += [Heading(lead.label)] * differ
            content.blocks += [_density_picture(page, lead), _brood_table(page, lead)]
    if not fitted:
        return content

    rows = [{"Analysis": label} | cells for label, cells in productivity]
    caption = (
        "Recruits per spawner in the fitted broods. A small p is evidence that crowding matters."
    )
    content.blocks.append(grid(caption, rows, labels=2))
    first = page.tables.rows("productivity", **fitted[0].where("rrs"))[0]
    harvested = page.population.harvest.years.size > 0
    sentence = (
        f"A spawner has typically left {words.fixed(first['median_rs'])} recruits "
        f"{'before harvest' if harvested else 'on the spawning grounds'}, and "
        f"{first['broods_replacing']} of {first['broods']} broods replaced themselves."
    )
    content.answers.append(("drivers", sentence))
    if not harvested:
        unrecorded = "No harvest is recorded, so any that took place is assumed to go on."
        content.answers.append(("drivers", unrecorded))
    content.methods = [
        Heading("Run reconstruction"),
        (
            "Effective spawners S are natural spawners, plus hatchery spawners times their relative"
            " success. With harvest rate h and other mortality m, a return year's run and a brood's"
            " recruits R are"
        ),
        Equation("run = ((natural + broodstock) / (1 − m) + catch) / (1 − h),"),
        Equation("R[t] = Σ run[t + age] × share of that age in year t + age."),
        (
            "A brood is used if the ages whose run is known usually make up at least 90% of it, and"
            " is then scaled up for the rest."
        ),
    ]
    content.sources = [sources.FALCY]
    return content


def _productivity(row: Row) -> dict[str, str]:
    return {
        "Hatchery spawners' success": f"{row['rrs']:g}",
        "Broods": f"{row['broods']}",
        "Median": words.fixed(row["median_rs"]),
        "Standard deviation": words.fixed(row["sd_rs"]),
        "Slope of ln(R/S) for 1,000 spawners": words.digits(1000 * row["density_slope"], 2),
        "p": "under 0.001" if row["density_p"] < 0.001 else words.fixed(row["density_p"], 3),
    }


def _brood_table(page: Page, lead: Lead) -> Grid:
    rows = [
        {
            "Brood year": f"{row['brood_year']}",
            "Spawners": words.fish(row["spawners"]),
            "Recruits": words.fish(row["recruits"]),
            "Recruits per spawner": words.fixed(
                row["recruits"] / row["spawners"]
                if row["spawners"] and row["recruits"] is not None
                else None
            ),
            "Fitted": (
                ("yes" if row["used"] else "no") + (f": {row['note']}" if row["note"] else "")
            ),
        }
        for row in page.tables.rows("broods", **lead.where("rrs"))
    ]
    caption = (
        "Each brood's spawners and the recruits they left, with hatchery spawners' success set to"
        f" {lead.row['rrs']:g}."
    )
    return grid(caption, rows, prose=["Fitted"])


def _density_picture(page: Page, lead: Lead) -> Picture:
    broods = page.tables.rows("broods", **lead.where("rrs"), used=True)
    band = page.tables.rows("density_band", **lead.where("rrs"))
    drawing = Drawing(height=2.1)
    axes, x, spawners = drawing.panels[0], column(band, "spawners"), column(broods, "spawners")
    axes.fill_between(
        x, column(band, "lower"), column(band, "upper"), color=BLUE, alpha=0.15, linewidth=0
    )
    drawing.key(
        "Broods", axes.plot(spawners, np.log(column(broods, "recruits") / spawners), "o", color=INK)
    )
    drawing.key("Regression", axes.plot(x, column(band, "log_rs"), color=BLUE))
    drawing.key("Replacement", axes.axhline(0, color=GREY, linestyle=":"))
    axes.set(xlabel="Spawners", ylabel="ln(recruits per spawner)", xlim=(0, x[-1]))
    caption = (
        "The test for density dependence, with its 95% prediction band. A falling line means that"
        " each spawner does worse in a crowd."
    )
    return drawing.finish(
        caption, f"Log recruits per spawner against spawners, for {len(broods)} broods."
    )
