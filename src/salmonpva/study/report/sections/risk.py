"""Risk by analysis and scenario, over time, and across draws."""

from itertools import pairwise

import numpy as np

from salmonpva.base.names import listed
from salmonpva.base.tables import Row, column
from salmonpva.engine.analysis import TESTED_HORIZON
from salmonpva.engine.risk.probability import CATEGORIES, category
from salmonpva.engine.tables import RISK_BY_DRAW_TABLE, RISK_BY_YEAR_TABLE, RISK_TABLE
from salmonpva.models.spawner_recruit.tables import LEVERS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import (
    style,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page, Question, leading

TITLE, ORDER = "Risk", 80
_MOST_LINES = 12


def build(page: Page) -> Content:
    if page.headline is None:
        return Content()
    content = Content(answers=[*_certainty(page, page.headline), *_scenarios(page, page.headline)])
    for lead in page.leads:
        tables = [_table(page, lead, criterion) for criterion in lead.scenario.criteria]
        content.add(page, lead, *_picture(page, lead), *tables)
    bounds = listed(f"{name} up to {most:.0%}" for name, most in list(CATEGORIES.items())[:-1])
    drawn = (
        " Its simulation error counts the variation between parameter draws as well as between"
        " paths. The range across draws holds the risks of 95% of single draws, with the noise of"
        " their few paths taken out, and shows how little the data settle."
        * any(lead.row["draws"] > 1 for lead in page.leads)
    )
    content.methods = [
        Heading("Risk"),
        (
            "Risk is the share of all simulated paths that meet a criterion within the projected"
            f" years.{drawn} A risk of extinction over 100 years is {bounds}; above that it is very"
            " high. All of it assumes that the past is a guide to the future, aside from what a"
            " scenario changes."
        ),
    ]
    return content


def _certainty(page: Page, lead: Lead) -> list[tuple[Question, str]]:
    row, spread = lead.row, words.spread(lead.row)
    sentences = [
        "Across 95% of the parameter values that the data allow, the risk"
        f" {'ranges from' if ' to ' in spread else 'stays'} {spread}."
        if row["lower"] != row["upper"]
        else "The parameter values cannot be told apart by their risk, on this many paths."
        if row["draws"] > 1
        else "The parameters are taken as known, so the real uncertainty is wider than shown."
    ]
    if lead.analysis.reliability.track_record:
        tested = (
            f"Risks over {TESTED_HORIZON} years have been tested on real runs; one over 100"
            " cannot be."
        )
        sentences[:0] = [tested, lead.analysis.reliability.track_record]
    error = max(2 * row["mc_se"], 3 / row["paths"])
    ends = [category(max(row["probability"] + side * error, 0)) for side in (-1, 1)]
    if row["category"] and ends[0] != ends[1]:
        sentences.append(
            f"Simulation error alone could put the category anywhere from {ends[0]} to {ends[1]}."
        )
    if len(page.leads) == 1:
        sentences.append("Only one analysis ran, so there is no other to check it against.")
    if disagreement := page.disagreement():
        sentences.append(disagreement)
    if (other := row["probability_log_prior"]) is not None and abs(
        other - row["probability"]
    ) >= 0.01:
        sentences.append(
            "The model starts out favouring high productivity; without that, the risk is"
            f" {words.chance(other)}."
        )
    if (
        len(page.leads) > 1
        and len({other.row["category"] for other in page.leads}) == 1
        and row["category"]
    ):
        sentences.append("Every analysis gives the same category.")
    return [("certainty", sentence) for sentence in sentences]


def _scenarios(page: Page, lead: Lead) -> list[tuple[Question, str]]:
    row = lead.row
    rows = page.tables.rows(RISK_TABLE, **lead.where("rrs", "curve", "criterion", "horizon"))
    best, worst = (pick(rows, key=lambda other: other["probability"]) for pick in (min, max))
    answers: list[tuple[Question, str]] = []
    if words.risk(worst) != words.risk(row):
        answers.append(
            (
                "drivers",
                (
                    f"The worst scenario, “{words.name(worst['scenario'])}”, raises the risk to"
                    f" {words.roughly(worst)}."
                ),
            )
        )
    if words.risk(best) != words.risk(row):
        answers.append(
            (
                "remedies",
                (
                    f"The best scenario, “{words.name(best['scenario'])}”, lowers the risk to"
                    f" {words.roughly(best)}."
                ),
            )
        )
    elif row["category"] == "very low" and not page.already_below:
        answers.append(("remedies", "The risk is in the lowest category already."))
    elif len(rows) > 1:
        answers.append(("remedies", "No other scenario of this analysis lowers the risk."))
    elif not (lead.analysis.targets or page.tables.row(LEVERS_TABLE, **lead.where())):
        answers.append(
            (
                "remedies",
                "This analysis tried no other scenario, such as less harvest or better survival.",
            )
        )
    return answers


def _picture(page: Page, lead: Lead) -> list[Picture]:
    over_time = page.tables.rows(RISK_BY_YEAR_TABLE, **lead.where("rrs", "curve", "criterion"))
    if not over_time:
        return []
    by_draw = lead.row["draws"] > 1 and lead.row["lower"] is not None
    highest, scenarios = column(over_time, "probability").max(), lead.analysis.scenarios
    panels = [Panel(years("Years ahead", 0), Axis("Risk (%)", 0, min(100, max(1, 110 * highest))))]
    for number, scenario in enumerate(scenarios[:_MOST_LINES]):
        rows = [row for row in over_time if row["scenario"] == scenario.name]
        key = words.name(scenario.name) * (len(scenarios) > 1)
        panels[0].line(
            column(rows, "horizon"), 100 * column(rows, "probability"), *style(number), key=key
        )
    caption = f"The chance of {lead.criterion.describe()}, as the years pass."
    if highest < 0.0002:
        caption += " The line stays at the bottom, as hardly any simulated future comes to that."
    if len(scenarios) > _MOST_LINES:
        caption += f" The first {_MOST_LINES} scenarios are drawn."
    if by_draw:
        rows = page.tables.rows(
            RISK_BY_DRAW_TABLE, **lead.where("rrs", "curve", "scenario", "criterion")
        )
        limits = [0, *(round(100 * row["risk_up_to"]) for row in rows)]
        ticks = list(enumerate(f"{low}–{high}" for low, high in pairwise(limits)))
        classes = Axis("Risk under one draw (%)", ticks=ticks)
        panels.append(Panel(classes, Axis("Share of draws (%)", 0, 100)))
        panels[1].bars(np.arange(float(len(rows))), 100 * column(rows, "share"))
        caption += (
            f" Beside it, how the risk by year {rows[0]['horizon']} varies across parameter"
            f" draws{lead.conditions}."
        )
    alt = f"Risk over time in {lead.named}, reaching {words.risk(lead.row)}."
    return [picture(panels, caption, alt, 105, (5, 4)[: len(panels)])]


def _table(page: Page, lead: Lead, criterion: str) -> Grid:
    analysis = lead.analysis
    cases: dict[tuple[object, ...], list[Row]] = {}
    for row in page.tables.rows(RISK_TABLE, **lead.where(), criterion=criterion):
        cases.setdefault((row["rrs"], row["scenario"], row["curve"]), []).append(row)
    horizons = sorted({row["horizon"] for rows in cases.values() for row in rows})
    at_year = lead.scenario.criteria[criterion].rule == "at_year"
    table = []
    for rows in cases.values():
        last, risks = leading(rows), {row["horizon"]: words.brief(words.risk(row)) for row in rows}
        varied = last["probability_log_prior"]
        table.append(
            {
                "Hatchery success": lead.success(last),
                "Scenario": words.name(last["scenario"]) if len(analysis.scenarios) > 1 else "",
                "Curve": lead.curve(last["curve"]) if lead.row["curve"] == "all" else "",
                **{f"In year {h}" if at_year else f"{h} years": risks.get(h, "") for h in horizons},
                "Error (points)": f"±{words.digits(max(200 * last['mc_se'], 0.1), 1)}",
                "Across draws": words.brief(words.spread(last)),
                "Other prior": "" if varied is None else words.brief(words.chance(varied)),
                "Category": last["category"] or "",
            }
        )
    caption = (
        f"The chance of {lead.scenario.criteria[criterion].describe()}. The error is twice the "
        "simulation's standard error."
    )
    if len(horizons) > 1:
        caption += f" Columns from the error on are for {last['horizon']} years."
    if lead.row["probability_log_prior"] is not None:
        caption += " The other prior is flat on ln a, and so does not favour high productivity."
    return grid(caption, table, labels=3, prose=["Category"])
