"""The spawner-recruit curves, their residuals and their parameters."""

from salmonpva.base.tables import Row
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
from salmonpva.pages.drawing.looks import DOTTED, GREY, marking, style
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
_BAYESIAN = (
    "The Bayesian Ricker follows Falcy (2018), with the uniform priors listed in the settings. Its"
    " posterior is sampled directly from a fine grid, with no Markov chain, and 20,000 or more"
    " draws stand behind each summary. WAIC is on the density of R."
)
_BOOTSTRAP = (
    "The bootstrap follows Chilcote (2007). Broods are resampled with replacement, and each curve"
    " is fitted to each sample by least squares on ln R, with a between 0.01 and 20 and capacity at"
    " most ten times the largest R. The curves are pooled with equal weight."
)
_FROM_MEANS = (
    " A hockey stick from means takes a as the geometric mean R/S of the smaller half of the"
    " broods, and b as the geometric mean R."
)


def build(page: Page) -> Content:
    content = Content()
    if not (leads := page.fitted_with(CURVES_TABLE)):
        return content
    curves = list(page.tables[CURVES_TABLE].curve.unique())
    content.methods = [
        Heading("Spawner-recruit curves"),
        (
            "Recruits scatter lognormally about a curve, with standard deviation σ. In each"
            " curve, a is the greatest number of recruits per spawner."
        ),
        *(Equation(f"{CURVES[name].title}:   {CURVES[name].equation}") for name in curves),
    ]
    for lead in leads:
        content.add(page, lead, _picture(page, lead))
        content.detail.append(_parameters(page, lead))
    for method in dict.fromkeys(lead.analysis.method for lead in leads):
        if method == "bayesian_ricker":
            content.methods.append(_BAYESIAN)
            content.sources.append(sources.FALCY)
        elif method == "capm":
            content.methods.append(_BOOTSTRAP + (_FROM_MEANS if "mean_rs" in curves else ""))
            content.sources.append(sources.CHILCOTE)
    return content


def _picture(page: Page, lead: Lead) -> Picture:
    where = lead.where("rrs")
    curves = page.tables.select(CURVES_TABLE, **where)
    broods = page.tables.select(BROODS_TABLE, **where, used=True)
    reach, highest = curves.spawners.max(), 1.15 * max([*curves["median"], *broods.recruits])
    panel = Panel(Axis("Spawners", 0, reach), Axis("Recruits", 0, highest))
    by_year = Panel(years("Brood year"), Axis("Residual of ln(recruits)"))
    by_curve = curves.groupby("curve", sort=False)
    for number, (name, curve) in enumerate(by_curve):
        colour, dashes = style(number)
        panel.band(curve.spawners, curve.lower, curve.upper, colour, 0.2 / len(by_curve) ** 0.7)
        panel.line(curve.spawners, curve["median"], colour, dashes, key=lead.curve(name))
        residuals = page.tables.select(RESIDUALS_TABLE, **where, curve=name)
        by_year.dots(residuals.brood_year, residuals.residual, *marking(number), hollow=True)
    panel.line([0, reach], [0, reach], GREY, DOTTED, key="Replacement")
    caption = "The median curve and its 95% band." if lead.row["draws"] > 1 else "The curve."
    caption += " Above the dotted line, spawners more than replace themselves."
    panels = [panel]
    if not broods.empty:
        panel.dots(broods.spawners, broods.recruits, key="Broods")
        by_year.level(0)
        panels.append(by_year)
        caption += " Beside it, how far each brood fell above or below the curve."
    if page.tables.row(FITS_TABLE, **where, parameter="c"):
        caption += " The curve is for an average environment."
    if len(lead.analysis.rrs) > 1:
        caption += f" Hatchery spawners' success is {lead.row['rrs']:g}."
    alt = f"Recruits against spawners in {lead.named}."
    return picture(panels, caption, alt, widths=(3, 2)[: len(panels)])


def _parameters(page: Page, lead: Lead) -> Grid:
    models = page.tables.rows(MODELS_TABLE, **lead.where())
    scores, rows = {(row["rrs"], row["curve"]): row for row in models}, []
    for row in page.tables.rows(FITS_TABLE, **lead.where()):
        median, varies = row["median"], row["upper"] > row["lower"]
        value = words.fixed(median, 0) if row["parameter"] == "lag" else words.digits(median)
        cells = {
            "Hatchery success": lead.success(row),
            "Curve": lead.curve_name(row),
            "Parameter": _meaning(row),
            "Median" if lead.row["draws"] > 1 else "Value": value,
            "95% interval": words.interval(row, words.digits, 2) if varies else "",
            "At a bound": words.chance(row["at_bound"]) if row["at_bound"] else "",
        }
        if row["parameter"] == "a" and (score := scores.get((row["rrs"], row["curve"]))):
            cells[score["criterion"].upper().replace("CC", "Cc")] = words.fixed(score["value"], 1)
        rows.append(cells)
    scored = " A lower score means a better fit to the same broods." if scores else ""
    return grid(f"Parameters of {lead.named}.{scored}", rows, labels=3)


def _meaning(row: Row) -> str:
    if row["parameter"] == "b":
        return f"{words.capital(CURVES[row['curve']].b_means)}, b"
    return _PARAMETERS.get(row["parameter"], words.capital(words.name(row["parameter"])))
