"""An environmental index, and its fitted effect."""

import numpy as np

from salmonpva.base.tables import column
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing import BLUE, GREY, INK, Drawing, year_axis
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Environment", 55


def build(page: Page) -> Content:
    content = Content()
    for lead in page.fitted:
        if not (effect := page.tables.row("fits", **lead.where("rrs"), parameter="c")):
            continue
        name = lead.analysis.options.broods.covariate.name
        lag = page.tables.rows("fits", **lead.where("rrs"), parameter="lag")[0]["median"]
        when = (
            "in the brood year"
            if not lag
            else (
                f"{abs(lag):g} year{'s' * (abs(lag) != 1)} {'after' if lag > 0 else 'before'} the"
                " brood year"
            )
        )
        if effect["lower"] <= 0 <= effect["upper"]:
            sentence = f"The index of {words.name(name)} has no clear effect on recruits."
        else:
            sentence = (
                f"Recruits {'rise' if effect['median'] > 0 else 'fall'} with the index of"
                f" {words.name(name)} {when}."
            )
        size = (
            f" Under the {lead.curve(effect['curve'])} curve, one unit of the index {when} changes"
            f" ln(recruits) by {words.digits(effect['median'], 2)} (95% interval"
            f" {words.digits(effect['lower'], 2)} to {words.digits(effect['upper'], 2)})."
        )
        content.blocks += [
            Heading(lead.label),
            sentence + size,
            _picture(page, lead, words.name(name), effect["curve"]),
        ]
        if page.is_headline(lead):
            content.answers.append(("drivers", sentence))
    if content.blocks:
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
    series = page.tables.rows("covariates", **lead.where())
    broods = page.tables.rows("residuals", **lead.where("rrs"), curve=curve)
    drawing = Drawing((3, 2) if broods else (1,), height=2.2)
    axes, years, values = drawing.panels[0], column(series, "year"), column(series, "value")
    drawing.key(
        "Yearly value", axes.plot(years, values - values.mean(), "o", color=GREY, markersize=2.5)
    )
    drawing.key("Index", axes.plot(years, column(series, "index"), color=INK))
    axes.set_ylabel("Departure from the mean")
    year_axis(axes, ticks=5)
    caption = f"The covariate {name}, in its own units, and its index."
    for axes in drawing.panels[1:]:
        index, effect = column(broods, "index"), column(broods, "effect")
        drawing.key(
            "Broods",
            axes.plot(
                index, effect + column(broods, "residual"), "s", color=BLUE, fillstyle="none"
            ),
        )
        drawing.key(
            "Fitted effect", axes.plot(np.sort(index), effect[np.argsort(index)], "--", color=BLUE)
        )
        axes.set(xlabel="Index, at its lag", ylabel="ln(recruits / curve)")
        caption += " At right, each brood's success against the index."
    return drawing.finish(caption, f"The covariate {name} over time.")
