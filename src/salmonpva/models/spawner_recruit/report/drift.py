"""Productivity through time, and the checks of the model that estimates it."""

import numpy as np

from salmonpva.base.tables import Row
from salmonpva.engine.tables import BROODS_TABLE
from salmonpva.models.priors import QUIET_SHARE
from salmonpva.models.spawner_recruit.fit.dynamic_priors import (
    DRIFT_RHO,
    HALF_LIFE,
    LEAST_COVERAGE,
    PARTIAL_VARIANCE,
    QUIET,
    Priors,
)
from salmonpva.models.spawner_recruit.tables import DIAGNOSTICS_TABLE, DRIFT_TABLE, FITS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Block, Equation, Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import DASHED, DOTTED, GREY, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Productivity through time", 55

_CLEAR = 0.8  # the chance needed to call productivity high or low
_CHECKS = {
    "effective_draws": "Effective number of draws",
    "prior_share": "Uncertainty in productivity, as a share of the prior's",
    "prior_conflict": "Furthest estimate from its prior's centre (standard deviations)",
    "largest_surprise": "Largest surprise in a brood (standard deviations)",
    "surprise_autocorrelation": "Autocorrelation of the surprises",
}


def build(page: Page) -> Content:
    content = Content()
    for lead in page.fitted_with(DRIFT_TABLE):
        present = _present(page.tables.rows(DRIFT_TABLE, **lead.where("rrs"))[-1])
        text = (
            f"{present} The projection goes on from there. Half of any departure from the long-run"
            f" level fades in about {HALF_LIFE:.0f} years, while new ones arise, unless it is part"
            " of a lasting trend."
        )
        content.add(page, lead, text, _picture(page, lead))
        content.detail.append(_checks(page, lead))
        if page.is_headline(lead):
            content.answer("drivers", present)
        content.methods = _methods(lead.analysis.options.priors)
        content.sources = [sources.REAL_RUNS, sources.BROOD_TABLES]
    return content


def _present(last: Row) -> str:
    below = last["p_below_usual"]
    start = f"By the {last['brood_year']} brood, productivity was"
    if max(below, 1 - below) < _CLEAR:
        return f"{start} not clearly above or below its long-run level."
    return (
        f"{start} probably {'below' if below > 0.5 else 'above'} its long-run level, at about"
        f" {words.digits(last['relative'], 2)} times that level."
    )


def _picture(page: Page, lead: Lead) -> Picture:
    drift = page.tables.select(DRIFT_TABLE, **lead.where("rrs"))
    broods = page.tables.select(BROODS_TABLE, **lead.where("rrs"), used=True)
    usual = page.tables.rows(FITS_TABLE, **lead.where("rrs"), parameter="a")[0]["median"]
    panel = Panel(years("Brood year"), Axis("Recruits per spawner (log scale)", scale="log"))
    panel.line(drift.brood_year, drift["median"], key="Productivity")
    panel.band(drift.brood_year, drift.lower, drift.upper, key="95% interval")
    panel.level(usual, GREY, DASHED, "Long-run level")
    panel.level(1, RED, DOTTED, "Replacement")
    per_spawner = broods.recruits / broods.spawners
    panel.dots(broods.brood_year, per_spawner.where(per_spawner > 0), key="Broods")
    first, last = (words.digits(value, 2) for value in drift["median"].iloc[[0, -1]])
    return picture(
        [panel],
        "Productivity is the recruits per spawner to be expected, before harvest, when spawners are"
        " few. Broods mostly lie below it, because crowding lowers their success.",
        f"Productivity by brood year, from about {first} to about {last} recruits per spawner.",
    )


def _checks(page: Page, lead: Lead) -> Grid:
    rows = [
        {
            "Check": _CHECKS[row["check"]],
            "Value": words.fixed(row["value"], 0 if row["check"] == "effective_draws" else 2),
            "Result": "poor" if row["poor"] else "passed",
        }
        for row in page.tables.rows(DIAGNOSTICS_TABLE, **lead.where("rrs"))
    ]
    caption = (
        f"Checks of the fit of {lead.named}. A surprise is a brood's departure from what earlier"
        " ones foretold."
    )
    return grid(caption, rows, prose=["Result"])


def _methods(priors: Priors) -> list[Block]:
    def between(name: str) -> str:
        low, high = priors.at(name, np.array([-1.96, 1.96]))
        return words.span(words.digits(low, 2), words.digits(high, 2))

    return [
        Heading("Drifting productivity"),
        "Recruits follow a Beverton-Holt curve f, times a slow drift d, a quick deviation ε and"
        " perhaps a lasting trend β:",
        Equation("ln R[t] = ln f(S[t]) + β (t − middle year) + d[t] + ε[t],"),
        Equation(f"d[t] = φ d[t − 1] + τ √(1 − φ²) z,   φ = {DRIFT_RHO},   z ~ Normal(0, 1)."),
        (
            "The deviation has the same form, with σ for τ and ρ for φ. The drift scales recruits"
            " at every density, and its spread never grows beyond τ. A brood is used once the run"
            f" is known for a share p of its ages of at least {LEAST_COVERAGE}, with an error in ln"
            f" R of variance {PARTIAL_VARIANCE} (1 − p) / p. A brood with no recruits is"
            " fitted as half a fish. Counts are otherwise taken as exact."
        ),
        (
            "The prior of a was learned from real brood tables, and the others from series of"
            f" counts. They put 95% on {between('a')} for a, {between('b')} times the median"
            f" brood's recruits for b, {between('sigma')} for σ, {between('rho')} for ρ, and"
            f" {between('drift_sd')} for τ. In {QUIET_SHARE:.0%} of the prior the record is"
            f" quieter, with a σ of about {np.exp(QUIET['sigma'][0]):.1f}. A Kalman filter gives"
            " the likelihood, and importance sampling the posterior. Each draw is projected from"
            " its own drift and deviation at the last brood. A short record says little about τ,"
            " so risk over 100 years rests in part on that prior. As forecast real runs best, σ"
            f" and τ are projected at {priors.carried:g} times their fitted values, and each"
            " year's run varies about what its broods would give."
        ),
    ]
