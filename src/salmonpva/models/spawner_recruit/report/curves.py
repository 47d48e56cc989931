"""The spawner-recruit curves, their residuals and their parameters."""

from salmonpva.base.tables import Row, column, distinct
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Grid, Heading, Picture, grid
from salmonpva.pages.drawing import GREY, INK, Drawing, style, year_axis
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
    leads = [lead for lead in page.fitted if page.tables.row("curves", **lead.where("rrs"))]
    for lead in leads:
        content.blocks += [Heading(lead.label), _picture(page, lead), _parameters(page, lead)]
    if leads:
        curves = [CURVES[name] for name in distinct(page.tables.rows("curves"), "curve")]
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
                    if "mean_rs" in distinct(page.tables.rows("curves"), "curve")
                    else text.partition(" A hockey")[0]
                )
                content.sources.append(source)
    return content


def _picture(page: Page, lead: Lead) -> Picture:
    where = lead.where("rrs")
    curves, broods = (
        page.tables.rows("curves", **where),
        page.tables.rows("broods", **where, used=True),
    )
    drawing = Drawing((3, 2) if broods else (1,))
    axes, names = drawing.panels[0], distinct(curves, "curve")
    for number, name in enumerate(names):
        rows, look = [row for row in curves if row["curve"] == name], style(number)
        x = column(rows, "spawners")
        axes.fill_between(
            x,
            column(rows, "lower"),
            column(rows, "upper"),
            color=look["color"],
            alpha=0.2 / len(names) ** 0.7,
            linewidth=0,
        )
        drawing.key(lead.curve(name), axes.plot(x, column(rows, "median"), **look))
        for right in drawing.panels[1:]:
            residuals = page.tables.rows("residuals", **where, curve=name)
            right.plot(
                column(residuals, "brood_year"),
                column(residuals, "residual"),
                "os^Dv<"[number % 6],
                color=look["color"],
                fillstyle="none",
            )
    reach = column(curves, "spawners").max()
    highest = 1.15 * max([*column(curves, "median"), *column(broods, "recruits")])
    drawing.key("Replacement", axes.plot([0, reach], [0, reach], ":", color=GREY))
    axes.set(xlabel="Spawners", ylabel="Recruits", xlim=(0, reach), ylim=(0, highest))
    axes.locator_params(axis="x", nbins=4)
    caption = "The median curve and its 95% band." if lead.row["draws"] > 1 else "The curve."
    caption += " Above the dotted line, spawners more than replace themselves."
    if broods:
        drawing.key(
            "Broods",
            axes.plot(column(broods, "spawners"), column(broods, "recruits"), "o", color=INK),
        )
        drawing.panels[1].axhline(0, color=GREY, linewidth=0.8)
        drawing.panels[1].set_ylabel("Residual of ln(recruits)")
        year_axis(drawing.panels[1], "Brood year", 4)
        caption += " At right, how far each brood fell above or below the curve."
    if page.tables.row("fits", **where, parameter="c"):
        caption += " The curve is for an average environment."
    if len(lead.analysis.rrs) > 1:
        caption += f" Hatchery spawners' success is {lead.row['rrs']:g}."
    return drawing.finish(caption, f"Recruits against spawners in {lead.named}.")


def _parameters(page: Page, lead: Lead) -> Grid:
    scores = {(row["rrs"], row["curve"]): row for row in page.tables.rows("models", **lead.where())}
    rows = []
    for row in page.tables.rows("fits", **lead.where()):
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
