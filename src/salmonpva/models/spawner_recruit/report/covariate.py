"""An environmental index, and its fitted effect."""

from salmonpva.models.spawner_recruit.tables import COVARIATES_TABLE, FITS_TABLE, RESIDUALS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, GREY, INK
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Environment", 55


def build(page: Page) -> Content:
    content = Content()
    for lead in page.fitted:
        if not (effect := page.tables.row(FITS_TABLE, **lead.where("rrs"), parameter="c")):
            continue
        name = words.name(lead.analysis.options.broods.covariate.name)
        lag = page.tables.rows(FITS_TABLE, **lead.where("rrs"), parameter="lag")[0]["median"]
        when = "in the brood year"
        if lag:
            side = "after" if lag > 0 else "before"
            when = f"{abs(lag):g} year{'s' * (abs(lag) != 1)} {side} the brood year"
        if effect["lower"] <= 0 <= effect["upper"]:
            sentence = f"The index of {name} has no clear effect on recruits."
        else:
            verb = "rise" if effect["median"] > 0 else "fall"
            sentence = f"Recruits {verb} with the index of {name} {when}."
        size = (
            f" Under the {lead.curve(effect['curve'])} curve, one unit of the index {when} changes"
            f" ln(recruits) by {words.digits(effect['median'], 2)} (95% interval"
            f" {words.digits(effect['lower'], 2)} to {words.digits(effect['upper'], 2)})."
        )
        content.add(page, lead, sentence + size, _picture(page, lead, name, effect["curve"]))
        if page.is_headline(lead):
            content.answer("drivers", sentence)
    if content.blocks or content.detail:
        content.methods = [
            Heading("Environment"),
            (
                "The index is a centred moving average of the covariate's departures from its mean."
                " As in Chilcote (2007),"
            ),
            Equation("ln R[t] = ln f(S[t]) + c × index[t + lag] + ε."),
            (
                "Future values are drawn afresh for each path, with the series' mean and standard"
                " deviation, plus any shift and trend. The interval of c does not count the choice"
                " among lags."
            ),
        ]
        content.sources = [sources.CHILCOTE]
    return content


def _picture(page: Page, lead: Lead, name: str, curve: str) -> Picture:
    series = page.tables.select(COVARIATES_TABLE, **lead.where())
    broods = page.tables.select(RESIDUALS_TABLE, **lead.where("rrs"), curve=curve)
    panels = [panel := Panel(years(), Axis("Departure from the mean"))]
    panel.dots(series.year, series.value - series.value.mean(), GREY, size=2.5, key="Yearly value")
    panel.line(series.year, series["index"], INK, key="Index")
    caption = f"The covariate {name}, in its own units, and its index."
    if not broods.empty:
        panels.append(panel := Panel(Axis("Index, at its lag"), Axis("ln(recruits / curve)")))
        success, ordered = broods.effect + broods.residual, broods.sort_values("index")
        panel.dots(broods["index"], success, BLUE, "square", hollow=True, key="Broods")
        panel.line(ordered["index"], ordered.effect, BLUE, DASHED, key="Fitted effect")
        caption += " Beside it, each brood's success against the index."
    return picture(panels, caption, f"The covariate {name} over time.", 105, (3, 2)[: len(panels)])
