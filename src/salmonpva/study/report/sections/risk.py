"""Risk by analysis and scenario, over time, and across draws."""

from itertools import pairwise

import numpy as np

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.engine.analysis import TESTED_HORIZON
from salmonpva.engine.headline import Selection
from salmonpva.engine.risk.probability import CATEGORIES, category
from salmonpva.engine.tables import RISK_BY_DRAW_TABLE, RISK_BY_YEAR_TABLE, RISK_TABLE
from salmonpva.models.spawner_recruit.tables import LEVERS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Risk", 80
_MOST_LINES = 12


def build(page: Page) -> Content:
    content = Content()
    if page.headline is None:
        return content
    content.answer("certainty", *_certainty(page, page.headline))
    _compare_scenarios(page, page.headline, content)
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


def _certainty(page: Page, lead: Lead) -> list[str]:
    row, spread = lead.row, words.spread(lead.row)
    sentences = []
    if lead.analysis.reliability.track_record:
        tested = f"Risks over {TESTED_HORIZON} years have been tested on real runs"
        sentences += [f"{tested}; one over 100 cannot be.", lead.analysis.reliability.track_record]
    if row["lower"] != row["upper"]:
        risk = f"{'ranges from' if ' to ' in spread else 'stays'} {spread}"
        text = f"Across 95% of the parameter values that the data allow, the risk {risk}."
    elif row["draws"] > 1:
        text = "The parameter values cannot be told apart by their risk, on this many paths."
    else:
        text = "The parameters are taken as known, so the real uncertainty is wider than shown."
    sentences.append(text)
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
    other = row["probability_log_prior"]
    if other is not None and abs(other - row["probability"]) >= 0.01:
        sentences.append(
            "The model starts out favouring high productivity; without that, the risk is"
            f" {words.chance(other)}."
        )
    categories = {each.row["category"] for each in page.leads}
    if len(page.leads) > 1 and len(categories) == 1 and row["category"]:
        sentences.append("Every analysis gives the same category.")
    return sentences


def _compare_scenarios(page: Page, lead: Lead, content: Content) -> None:
    """Say on the first page which scenarios raise and lower the risk most."""
    rows = page.tables.rows(RISK_TABLE, **lead.where("rrs", "curve", "criterion", "horizon"))
    best, worst = (pick(rows, key=lambda row: row["probability"]) for pick in (min, max))
    if words.risk(worst) != words.risk(lead.row):
        name, risk = words.name(worst["scenario"]), words.roughly(worst)
        content.answer("drivers", f"The worst scenario, “{name}”, raises the risk to {risk}.")
    if words.risk(best) != words.risk(lead.row):
        name, risk = words.name(best["scenario"]), words.roughly(best)
        content.answer("remedies", f"The best scenario, “{name}”, lowers the risk to {risk}.")
    elif lead.row["category"] == "very low" and not page.already_below:
        content.answer("remedies", "The risk is in the lowest category already.")
    elif len(rows) > 1:
        content.answer("remedies", "No other scenario of this analysis lowers the risk.")
    elif not (lead.analysis.targets or page.tables.row(LEVERS_TABLE, **lead.where())):
        text = "This analysis tried no other scenario, such as less harvest or better survival."
        content.answer("remedies", text)


def risk_panel(highest: float) -> Panel:
    """Empty axes for risk over time, with room for a probability of `highest`."""
    return Panel(years("Years ahead", 0), Axis("Risk (%)", 0, min(100, max(1, 110 * highest))))


def _picture(page: Page, lead: Lead) -> list[Picture]:
    where = lead.where("rrs", "curve", "criterion")
    over_time = page.tables.select(RISK_BY_YEAR_TABLE, **where)
    if over_time.empty:
        return []
    highest, scenarios = over_time.probability.max(), lead.analysis.scenarios
    panels = [risk_panel(highest)]
    for number, scenario in enumerate(scenarios[:_MOST_LINES]):
        risks = over_time[over_time.scenario == scenario.name]
        key = words.name(scenario.name) * (len(scenarios) > 1)
        panels[0].line(risks.horizon, 100 * risks.probability, *style(number), key=key)
    caption = f"The chance of {lead.criterion.describe()}, as the years pass."
    if highest < 0.0002:
        caption += " The line stays at the bottom, as hardly any simulated future comes to that."
    if len(scenarios) > _MOST_LINES:
        caption += f" The first {_MOST_LINES} scenarios are drawn."
    if lead.row["draws"] > 1 and lead.row["lower"] is not None:
        draws = page.tables.select(RISK_BY_DRAW_TABLE, **where, scenario=lead.scenario.name)
        limits = [0, *(round(100 * limit) for limit in draws.risk_up_to)]
        ticks = list(enumerate(f"{low}–{high}" for low, high in pairwise(limits)))
        classes = Axis("Risk under one draw (%)", ticks=ticks)
        panels.append(Panel(classes, Axis("Share of draws (%)", 0, 100)))
        panels[1].bars(np.arange(float(len(draws))), 100 * draws.share)
        caption += (
            f" Beside it, how the risk by year {draws.horizon.iloc[0]} varies across parameter"
            f" draws{lead.conditions}."
        )
    alt = f"Risk over time in {lead.named}, reaching {words.risk(lead.row)}."
    return [picture(panels, caption, alt, 105, (5, 4)[: len(panels)])]


def _table(page: Page, lead: Lead, criterion: str) -> Grid:
    scenarios = {scenario.name: scenario for scenario in lead.analysis.scenarios}
    results: dict[tuple[float | None, str, str], dict[int, Row]] = {}
    for row in page.tables.rows(RISK_TABLE, **lead.where(), criterion=criterion):
        results.setdefault((row["rrs"], row["scenario"], row["curve"]), {})[row["horizon"]] = row
    horizons = sorted({horizon for rows in results.values() for horizon in rows})
    at_year = lead.scenario.criteria[criterion].rule == "at_year"
    table = []
    for (rrs, scenario, _), rows in results.items():
        main = rows[Selection(lead.analysis, rrs, scenarios[scenario], criterion).horizon]
        risks = {horizon: words.brief(words.risk(row)) for horizon, row in rows.items()}
        varied = main["probability_log_prior"]
        table.append(
            {
                "Hatchery success": lead.success(main),
                "Scenario": lead.scenario_name(main),
                "Curve": lead.curve_name(main),
                **{f"In year {h}" if at_year else f"{h} years": risks.get(h, "") for h in horizons},
                "Error (points)": f"±{words.digits(max(200 * main['mc_se'], 0.1), 1)}",
                "Across draws": words.brief(words.spread(main)),
                "Other prior": "" if varied is None else words.brief(words.chance(varied)),
                "Category": main["category"] or "",
            }
        )
    caption = (
        f"The chance of {lead.scenario.criteria[criterion].describe()}. The error is twice the "
        "simulation's standard error."
    )
    if len(horizons) > 1:
        caption += f" Columns from the error on are for {main['horizon']} years."
    if lead.row["probability_log_prior"] is not None:
        caption += " The other prior is flat on ln a, and so does not favour high productivity."
    return grid(caption, table, labels=3, prose=["Category"])
