"""The spawner-recruit curves, their residuals and their parameters."""

from salmonpva.base.tables import Row, column, distinct
from salmonpva.engine.tables import BROODS_TABLE
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.tables import (
    CURVES_TABLE,
    FITS_TABLE,
    MODELS_TABLE,
    RESIDUALS_TABLE,
)
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import (
    DOTTED,
    GREY,
    marking,
    style,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Spawner-recruit curves", 50

_PARAMETERS = {
    "a": "Productivity, a",
    "sigma": "Scatter, σ",
    "rho": "Autocorrelation, ρ",
    "c": "Covariate effect, c",
    "drift_sd": "Size of the drift, τ",
    "lag": "Lag (years)",
}
_ESTIMATORS = {
    "bayesian_ricker": (
        (
            "The Bayesian Ricker follows Falcy (2018), with the uniform priors listed in the"
            " settings. Its posterior is sampled directly from a fine grid, with no Markov chain,"
            " and 20,000 or more draws stand behind each summary. WAIC is on the density of R."
        ),
        sources.FALCY,
    ),
    "capm": (
        (
            "The bootstrap follows Chilcote (2007). Broods are resampled with replacement, and each"
            " curve is fitted to each sample by least squares on ln R, with a between 0.01 and 20"
            " and capacity at most ten times the largest R. The curves are pooled with equal"
            " weight. A hockey stick from means takes a as the geometric mean R/S of the smaller"
            " half of the broods, and b as the geometric mean R."
        ),
        sources.CHILCOTE,
    ),
}


def build(page: Page) -> Content:
    content = Content()
    leads = [lead for lead in page.fitted if page.tables.row(CURVES_TABLE, **lead.where("rrs"))]
    for lead in leads:
        content.add(page, lead, _picture(page, lead))
        content.detail.append(_parameters(page, lead))
    if leads:
        curves = [CURVES[name] for name in distinct(page.tables.rows(CURVES_TABLE), "curve")]
        content.methods = [
            Heading("Spawner-recruit curves"),
            (
                "Recruits scatter lognormally about a curve, with standard deviation σ. In each"
                " curve, a is the greatest number of recruits per spawner."
            ),
            *(Equation(f"{curve.title}:   {curve.equation}") for curve in curves),
        ]
        for estimator in dict.fromkeys(lead.analysis.method for lead in leads):
            if estimator in _ESTIMATORS:
                text, source = _ESTIMATORS[estimator]
                content.methods.append(
                    text
                    if "mean_rs" in distinct(page.tables.rows(CURVES_TABLE), "curve")
                    else text.partition(" A hockey")[0]
                )
                content.sources.append(source)
    return content


def _picture(page: Page, lead: Lead) -> Picture:
    where = lead.where("rrs")
    curves, broods = (
        page.tables.rows(CURVES_TABLE, **where),
        page.tables.rows(BROODS_TABLE, **where, used=True),
    )
    reach, drawn = column(curves, "spawners").max(), distinct(curves, "curve")
    highest = 1.15 * max([*column(curves, "median"), *column(broods, "recruits")])
    panel = Panel(Axis("Spawners", 0, reach), Axis("Recruits", 0, highest))
    left = Panel(years("Brood year"), Axis("Residual of ln(recruits)"))
    for number, name in enumerate(drawn):
        rows, (colour, dashes) = [row for row in curves if row["curve"] == name], style(number)
        x, lower, upper = (column(rows, key) for key in ("spawners", "lower", "upper"))
        panel.band(x, lower, upper, colour, 0.2 / len(drawn) ** 0.7)
        panel.line(x, column(rows, "median"), colour, dashes, key=lead.curve(name))
        rows = page.tables.rows(RESIDUALS_TABLE, **where, curve=name)
        left.dots(
            column(rows, "brood_year"), column(rows, "residual"), *marking(number), hollow=True
        )
    panel.line([0, reach], [0, reach], GREY, DOTTED, key="Replacement")
    caption = "The median curve and its 95% band." if lead.row["draws"] > 1 else "The curve."
    caption += " Above the dotted line, spawners more than replace themselves."
    if broods:
        panel.dots(column(broods, "spawners"), column(broods, "recruits"), key="Broods")
        left.level(0)
        caption += " Beside it, how far each brood fell above or below the curve."
    if page.tables.row(FITS_TABLE, **where, parameter="c"):
        caption += " The curve is for an average environment."
    if len(lead.analysis.rrs) > 1:
        caption += f" Hatchery spawners' success is {lead.row['rrs']:g}."
    panels, alt = [panel, left][: 1 + bool(broods)], f"Recruits against spawners in {lead.named}."
    return picture(panels, caption, alt, widths=(3, 2)[: len(panels)])


def _parameters(page: Page, lead: Lead) -> Grid:
    scores = {
        (row["rrs"], row["curve"]): row for row in page.tables.rows(MODELS_TABLE, **lead.where())
    }
    rows = []
    for row in page.tables.rows(FITS_TABLE, **lead.where()):
        score = scores.get((row["rrs"], row["curve"])) if row["parameter"] == "a" else None
        rows.append(
            {
                "Hatchery success": lead.success(row),
                "Curve": lead.curve(row["curve"]) if lead.row["curve"] == "all" else "",
                "Parameter": _meaning(row),
                "Median" if lead.row["draws"] > 1 else "Value": (
                    words.fixed(row["median"], 0)
                    if row["parameter"] == "lag"
                    else words.digits(row["median"])
                ),
                "95% interval": (
                    words.span(words.digits(row["lower"], 2), words.digits(row["upper"], 2))
                    if row["upper"] > row["lower"]
                    else ""
                ),
                "At a bound": words.chance(row["at_bound"]) if row["at_bound"] else "",
                **(
                    {score["criterion"].upper().replace("CC", "Cc"): words.fixed(score["value"], 1)}
                    if score
                    else {}
                ),
            }
        )
    scored = " A lower score means a better fit to the same broods." if scores else ""
    return grid(f"Parameters of {lead.named}.{scored}", rows, labels=3)


def _meaning(row: Row) -> str:
    if row["parameter"] == "b":
        return f"{words.capital(CURVES[row['curve']].b_means)}, b"
    return _PARAMETERS.get(row["parameter"], words.capital(words.name(row["parameter"])))
