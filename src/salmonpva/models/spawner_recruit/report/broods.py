"""The brood table, recruits per spawner, and the density test."""

import numpy as np

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.engine.tables import BROODS_TABLE
from salmonpva.models.spawner_recruit.tables import DENSITY_BAND_TABLE, PRODUCTIVITY_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import DOTTED, GREY
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Broods", 40


def build(page: Page) -> Content:
    content = Content()
    if not (fitted := page.fitted_with(PRODUCTIVITY_TABLE)):
        return content

    # Analyses mostly fit the same broods, so only the first is shown whole.
    shown: list[dict[str, str]] = []
    content.detail.append(_density_picture(page, fitted[0]))
    for lead in fitted:
        broods = map(_brood, page.tables.rows(BROODS_TABLE, **lead.where("rrs")))
        if fresh := [row for row in broods if row not in shown]:
            which = "The broods that differ in" if shown else "The broods of"
            success = f", with hatchery spawners' success set to {lead.row['rrs']:g}"
            caption = f"{which} {lead.named}{success * page.has_hatchery_fish}."
            content.detail.append(grid(caption, fresh, prose=["Fitted"]))
            shown += fresh

    labels: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for lead in fitted:
        for row in page.tables.rows(PRODUCTIVITY_TABLE, **lead.where()):
            labels.setdefault(tuple(_productivity(page, row).items()), []).append(lead.label)
    alike = len({tuple(each) for each in labels.values()}) == 1
    rows = [
        {"Analyses": "" if alike else listed(dict.fromkeys(each))} | dict(cells)
        for cells, each in labels.items()
    ]
    caption = (
        "Recruits per spawner in the fitted broods. A small p is evidence that crowding matters."
    )
    content.detail.append(grid(caption, rows, labels=2))
    first = page.tables.rows(PRODUCTIVITY_TABLE, **fitted[0].where("rrs"))[0]
    supplied = page.population.recruits.years.size > 0
    harvested = page.population.harvest.years.size > 0
    where = "before harvest" if harvested else "on the spawning grounds"
    sentence = (
        f"A spawner has typically left {words.fixed(first['median_rs'])} recruits"
        f" {'by the brood table supplied' if supplied else where},"
        f" and {first['broods_replacing']} of {first['broods']} broods replaced themselves."
    )
    content.answer("drivers", sentence)
    if supplied:
        content.blocks = [
            "The recruits were supplied in a brood table, and are taken as they stand."
        ]
        return content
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
            " is then scaled up for the rest. The settings say where an analysis uses less."
        ),
    ]
    content.sources = [sources.FALCY]
    return content


def _productivity(page: Page, row: Row) -> dict[str, str]:
    return {
        "Hatchery success": f"{row['rrs']:g}" * page.has_hatchery_fish,
        "Broods": f"{row['broods']}",
        "Median": words.fixed(row["median_rs"]),
        "Standard deviation": words.fixed(row["sd_rs"]),
        "Slope of ln(R/S) for 1,000 spawners": words.digits(1000 * row["density_slope"], 2),
        "p": "under 0.001" if row["density_p"] < 0.001 else words.fixed(row["density_p"], 3),
    }


def _brood(row: Row) -> dict[str, str]:
    spawners, recruits = row["spawners"], row["recruits"]
    per_spawner = recruits / spawners if spawners and recruits is not None else None
    return {
        "Brood year": f"{row['brood_year']}",
        "Spawners": words.fish(spawners),
        "Recruits": words.fish(recruits),
        "Recruits per spawner": words.fixed(per_spawner),
        "Fitted": ("yes" if row["used"] else "no") + (f": {row['note']}" if row["note"] else ""),
    }


def _density_picture(page: Page, lead: Lead) -> Picture:
    broods = page.tables.select(BROODS_TABLE, **lead.where("rrs"), used=True)
    band = page.tables.select(DENSITY_BAND_TABLE, **lead.where("rrs"))
    panel = Panel(Axis("Spawners", 0, band.spawners.max()), Axis("ln(recruits per spawner)"))
    panel.band(band.spawners, band.lower, band.upper, opacity=0.15)
    panel.dots(broods.spawners, np.log(broods.recruits / broods.spawners), key="Broods")
    panel.line(band.spawners, band.log_rs, key="Regression")
    panel.level(0, GREY, DOTTED, "Replacement")
    caption = (
        "The test for density dependence, with its 95% prediction band. A falling line means that"
        " each spawner does worse in a crowd."
    )
    alt = f"Log recruits per spawner against spawners, for {len(broods)} broods."
    return picture([panel], caption, alt)
