"""A life cycle's stages, their estimated rates, and the equivalent spawner-recruit curve."""

from salmonpva.base.tables import Row
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.models.life_cycle.cycle import SPAWNERS, Cycle, Paired, Stage
from salmonpva.models.life_cycle.family import MODEL
from salmonpva.models.life_cycle.report.diagram import stage_diagram
from salmonpva.models.life_cycle.tables import (
    EQUIVALENT_CURVE_POINTS_TABLE,
    EQUIVALENT_CURVE_TABLE,
    STAGE_COUNTS_TABLE,
    STAGE_CURVES_TABLE,
    STAGE_FITS_TABLE,
)
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Block, Equation, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import GREY, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Life cycle", 62
_MOST_LINES = 12
_PARAMETERS = {
    "productivity": "Survivors for each earlier fish, where fish are few",
    "capacity": "Capacity (fish)",
    "sigma": "Yearly scatter, σ",
    "survival": "Survival, from tagged fish",
}
_METHODS: list[Block] = [
    Heading("Life-cycle model"),
    (
        "The model follows Wheaton and Bouwes, after Moussalli and Hilborn (1986). Of N fish that"
        " enter a stage with survival p and capacity c, the survivors are"
    ),
    Equation("N′ = N / (1/p + N/c)."),
    (
        "All ages and origins share the capacity. Fish that stay year by year first meet that"
        " year's survival, and then move on or stay. A stated survival varies from year to year as"
        " a beta distribution, and a resampled one takes a recorded year at random. Years are"
        " independent of one another, so runs of bad years are rarer than in nature, and fish are"
        " not whole numbers. Young spawned in the river are natural, whatever their parents, and"
        " risk counts natural spawners alone. Without noise, each rate is at its mean and each"
        " estimate at its median. Harvest, and a change to the whole cycle's survival, act on fish"
        " in the year that they return to spawn, before the hatchery takes any of them."
    ),
]
_FITTING = (
    "A fitted curve has lognormal scatter. Its priors are lognormal: productivity about the "
    "highest ratio observed, with a log sd of 1, and capacity about the highest count, with a log "
    "sd of 2. Counts are taken as exact."
)


def build(page: Page) -> Content:
    content = Content()
    for lead in (lead for lead in page.leads if lead.analysis.model == MODEL):
        cycle: Cycle = lead.analysis.options.cycle
        fitted = [(s, s.survival) for s in cycle.stages if isinstance(s.survival, Paired)]
        curves = page.tables.rows(EQUIVALENT_CURVE_TABLE, **lead.where())
        content.add(
            page,
            lead,
            stage_diagram(cycle),
            *(_fitted(page, lead, stage, pairs) for stage, pairs in fitted),
            *_estimates(page, lead),
            *_equivalent(page, lead, curves),
        )
        content.methods = [*_METHODS, *[_FITTING] * (bool(fitted) or _FITTING in content.methods)]
        content.sources = [sources.LIFE_CYCLES]
        if page.is_headline(lead):
            counts = page.tables.rows(STAGE_COUNTS_TABLE, **lead.where(), stage=SPAWNERS)
            if counts and page.tables[RUNS_TABLE].empty:
                year, fish = counts[-1]["year"], words.fish(counts[-1]["fish"])
                content.answer("counts", f"The latest count, in {year}, was {fish} spawners.")
            content.answer("future", "Each stage's rates go on as stated.")
            for name in ("Changes", "Harvest", "Hatchery stops"):
                if (value := page.setting(lead, name)) not in (None, "none"):
                    content.answer("future", f"{name}: {value}.")
            own = next(row for row in curves if row["scenario"] == lead.scenario.name)
            content.answer("status", _status(own, bool(cycle.hatchery)))
    return content


def _status(curve: Row, hatchery: bool) -> str:
    text = (
        f"In the model, {'without the hatchery and ' * hatchery}in average years, each spawner "
        f"leaves {words.digits(curve['productivity'], 2)} when fish are few"
    )
    if curve["equilibrium"] is None:
        return f"{text}, and nothing stops the population's growth."
    if not curve["equilibrium"]:
        return f"{text}, too few to replace itself."
    return f"{text}, and the population settles at about {words.about(curve['equilibrium'])}."


def _fitted(page: Page, lead: Lead, stage: Stage, pairs: Paired) -> Picture:
    curve = page.tables.select(STAGE_CURVES_TABLE, **lead.where(), stage=stage.name)
    earlier, later = words.name(pairs.earlier), words.name(stage.name)
    x = Axis(f"{words.capital(earlier)} (fish)", 0, curve.before.max())
    panel = Panel(x, Axis(f"{words.capital(later)} (fish)", 0))
    panel.band(curve.before, curve.lower, curve.upper, key="95% interval")
    panel.line(curve.before, curve["median"], key="Median curve")
    panel.dots(pairs.before, pairs.after, key="Observed")
    return picture(
        [panel],
        f"The Beverton-Holt curve from {earlier} to {later}, fitted to {pairs.before.size} broods.",
        f"Observed {later} against {earlier}, with a fitted curve.",
        95,
    )


def _estimates(page: Page, lead: Lead) -> list[Block]:
    rows = [
        {
            "Stage": words.capital(words.name(row["stage"])),
            "Parameter": _PARAMETERS[row["parameter"]],
            "Median": words.digits(row["median"]),
            "95% interval": words.interval(row, words.digits),
        }
        for row in page.tables.rows(STAGE_FITS_TABLE, **lead.where())
    ]
    caption = "The estimated rates. Their uncertainty is carried into the risk."
    return [grid(caption, rows, labels=2)] if rows else []


def _equivalent(page: Page, lead: Lead, curves: list[Row]) -> list[Block]:
    """The equivalent curves. Scenarios that change only the hatchery share one line."""
    alike: dict[tuple[float, ...], list[Row]] = {}
    for row in curves:
        alike.setdefault((row["productivity"], row["capacity"]), []).append(row)
    panel, top, ends = Panel(Axis(), Axis()), 1.0, []
    for number, (row, *others) in enumerate(list(alike.values())[:_MOST_LINES]):
        where = lead.where() | {"scenario": row["scenario"]}
        points = page.tables.select(EQUIVALENT_CURVE_POINTS_TABLE, **where)
        more = f" (and {len(others)} more)" if others else ""
        label = words.capital(words.name(row["scenario"])) + more
        key = label if len(alike) > 1 else "The stages together"
        panel.line(points.spawners, points.recruits, *style(number), key=key)
        top = max([top, *points.recruits])
        ends += points.spawners.tail(1).tolist()
    right = min(ends, default=1)
    panel.line([0, right], [0, right], GREY, width=0.8, key="Replacement")
    panel.x, panel.y = Axis("Spawners", 0, right), Axis("Offspring that spawn", 0, 1.15 * top)
    table = [
        {
            "Scenario": words.name(row["scenario"]) if len(curves) > 1 else "",
            "Productivity": words.digits(row["productivity"]),
            "Capacity (spawners)": words.fish(row["capacity"]),
            "Equilibrium (spawners)": words.fish(row["equilibrium"]),
        }
        for row in curves
    ]
    drawn = picture(
        [panel],
        "The single curve that the stages amount to, without noise or a hatchery. The "
        "population settles where it crosses the replacement line.",
        "Spawners in the next generation against spawners in this one.",
    )
    caption = "The equivalent curve. Productivity is the spawners left by each when fish are few."
    return [drawn, grid(caption, table)]
