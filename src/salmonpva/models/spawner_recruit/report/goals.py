"""Benchmarks such as Smsy and Umsy, and escapement goals from the yield profiles."""

import numpy as np

from salmonpva.base.tables import Row
from salmonpva.engine.tables import BENCHMARKS_TABLE, RUNS_TABLE
from salmonpva.models.spawner_recruit.tables import ESCAPEMENT_GOALS_TABLE, YIELD_PROFILES_TABLE
from salmonpva.pages import words
from salmonpva.pages.benchmarks import disagreement
from salmonpva.pages.blocks import Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Benchmarks and escapement goals", 57

_TITLES = {
    "s_msy": "Spawners at the greatest yield",
    "u_msy": "Harvest rate at the greatest yield",
    "s_gen": "Spawners that rebuild to it in one generation",
    "s_max": "Spawners that give most recruits",
    "s_eq": "Unfished equilibrium",
}


def build(page: Page) -> Content:
    content = Content()
    leads = page.fitted_with(BENCHMARKS_TABLE)
    if not leads or "escapement_goals" not in page.front.frameworks:
        return content
    fit = page.summary.leading.benchmarks
    leads.sort(key=lambda lead: not fit or lead.analysis is not fit.analysis)
    lead, *_ = leads
    goals = page.tables.rows(ESCAPEMENT_GOALS_TABLE, **lead.where("rrs"), percent_of_yield=90)
    if goals:
        ranges = ", or ".join(
            f"{words.about(goal['lower'])} to {words.about(goal['upper'])} spawners"
            + f" on the {lead.curve(goal['curve'])} curve" * (len(goals) > 1)
            for goal in goals
        )
        sentence = f"By {lead.named}, 90% of the greatest sustained yield is kept by {ranges}."
        sentence += disagreement(page)
        content.answer("status", sentence)
        content.blocks += [sentence, _profiles(page, lead)]
        if page.population.counts.years.size:
            content.blocks.append(_record(page, lead, goals[0]["curve"]))
    else:
        content.blocks.append(
            f"By {lead.named}, the spawners cannot replace themselves, so no yield can be"
            " sustained."
        )
    content.blocks.append(_table(page, lead))
    content.detail += [_table(page, each) for each in leads[1:]]
    content.methods = [
        Heading("Benchmarks"),
        (
            "Each is found numerically for every draw, and summarised over the draws that have one."
            " A draw that cannot replace its spawners has no yield, and a curve that rises for ever"
            " has no greatest recruitment. They are those of the curve as fitted. With"
            " bias correction, half the variance of ln R is added to it."
        ),
    ]
    return content


def _table(page: Page, lead: Lead) -> Grid:
    def cells(row: Row) -> dict[str, str]:
        name, present, _ = row["benchmark"].partition("_present")
        show = words.percent if name == "u_msy" else words.about
        spread = row["median"] is not None and row["upper"] > row["lower"]
        return {
            "Curve": lead.curve_name(row),
            "Productivity": ("present" if present else "long-run") * drifts,
            "Benchmark": f"{_TITLES[name]} ({name.replace('_', '').capitalize()})",
            "Median": "none" if row["median"] is None else show(row["median"]),
            "95% interval": words.interval(row, show) if spread else "",
            "Draws with none": words.chance(row["share_none"]) if row["share_none"] else "",
        }

    rows = page.tables.rows(BENCHMARKS_TABLE, **lead.where("rrs"))
    drifts = any(row["benchmark"].endswith("_present") for row in rows)
    shown = [row for row in rows if row["median"] is not None or "s_max" not in row["benchmark"]]
    return grid(f"Benchmarks of {lead.named}.", list(map(cells, shown)), labels=3)


def _profiles(page: Page, lead: Lead) -> Picture:
    profiles, panels = page.tables.select(YIELD_PROFILES_TABLE, **lead.where("rrs")), []
    curves = profiles.curve.unique()
    lines = [(c, 90) for c in curves] if len(curves) > 1 else [(curves[0], p) for p in (90, 80, 70)]
    titles = {"yield": "Chance of that yield (%)", "overfishing": "Chance of overfishing (%)"}
    for name, title in titles.items():
        panels.append(panel := Panel(Axis("Spawners", 0), Axis(title, 0, 100)))
        for number, (curve, percent) in enumerate(lines):
            own, label = profiles[profiles.curve == curve], f"{lead.curve(curve)}, {percent}%"
            panel.line(own.spawners, 100 * own[f"{name}_{percent}"], *style(number), key=label)
    return picture(
        panels,
        "The chance that an escapement sustains a share of the greatest yield. Beside it, the"
        " chance that it is too small to.",
        f"Yield and overfishing profiles of {lead.named}.",
    )


def _record(page: Page, lead: Lead, curve: str) -> Picture:
    runs, panels = page.tables[RUNS_TABLE], []
    spawners = runs.natural + lead.row["rrs"] * runs.hatchery.fillna(0)
    series = {
        "s_msy": ("Effective spawners", spawners, 1),
        "u_msy": ("Harvest rate (%)", runs.harvest_rate, 100),
    }
    for name, (title, values, scale) in series.items():
        [row] = page.tables.rows(BENCHMARKS_TABLE, **lead.where("rrs"), curve=curve, benchmark=name)
        top = 1.1 * scale * np.nanmax([*values, row["median"]])
        panels.append(panel := Panel(years(), Axis(title, 0, top)))
        panel.band([-np.inf, np.inf], scale * row["lower"], scale * row["upper"], opacity=0.12)
        panel.dots(runs.year, scale * values, key="Recorded")
        panel.level(scale * row["median"], BLUE, key="At the greatest yield")
    return picture(
        panels,
        f"Each year against Smsy and Umsy of the {lead.curve(curve)} curve, with their 95% bands.",
        "Spawners and harvest rates by year, against those of the greatest yield.",
    )
