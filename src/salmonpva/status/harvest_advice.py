"""The harvest rate that a report may advise, for each target that varies harvest.

A large stock can be badly overfished and stay far above any threshold of extinction. So the rate
that meets a target's risk is only an upper limit, and the advice is never above U_MSY.
"""

from dataclasses import replace

from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.analysis import TESTED_HORIZON, Criterion, Fitted
from salmonpva.engine.headline import Headline, Leading
from salmonpva.engine.risk.reprojection import Reprojection
from salmonpva.engine.risk.targets import SEARCHED
from salmonpva.engine.tables import TARGETS_TABLE
from salmonpva.status.generations import generation_of
from salmonpva.status.tables import HARVEST_ADVICE_TABLE


def tabulate_harvest_advice(fitted: Fitted, headline: Headline, tables: ResultTables) -> None:
    """Add the harvest advice to `tables`, which must already hold the targets and benchmarks."""
    analyses = {analysis.name: analysis for analysis in fitted.assessment.analyses}
    for target in tables.rows(TARGETS_TABLE, vary="harvest"):
        analysis = analyses[target["analysis"]]
        scenario = next(each for each in analysis.scenarios if each.name == target["scenario"])
        # Among fits that rank alike, the target's own is preferred.
        own = replace(headline, analysis=analysis.name, rrs=target["rrs"])
        if advice := _advice(
            Reprojection(fitted, analysis, target["rrs"], scenario), target, own, tables
        ):
            labels = {name: target[name] for name in ("analysis", "rrs", "scenario", "target")}
            tables.add(HARVEST_ADVICE_TABLE, **labels, **advice)


def _advice(
    reprojection: Reprojection, target: Row, headline: Headline, tables: ResultTables
) -> Row | None:
    population, scenario = reprojection.fitted.assessment.population, reprojection.scenario
    rate = target["value"]
    if rate is None:  # either every rate meets the target, or none does
        rate = float(SEARCHED["harvest"][0])
        if reprojection.risks([target["criterion"]], [{"harvest": rate}])[0, 0] > target["risk"]:
            return None
    row: Row = dict.fromkeys(("u_msy", "u_msy_lower", "u_msy_upper", "benchmark_source"))
    row["rate_at_risk"] = rate
    lower = None if population.index else population.lower_benchmark
    if fit := Leading.of(reprojection.fitted.assessment, headline).benchmarks:
        # A stock that cannot replace its spawners sustains no harvest.
        u_msy = fit.estimate("u_msy", tables) or {"median": 0.0, "lower": None, "upper": None}
        row["u_msy"], row["u_msy_lower"], row["u_msy_upper"] = u_msy.values()
        row["benchmark_source"] = fit.analysis.name
        rate = min(rate, u_msy["median"])
        lower = lower or (fit.estimate("s_gen", tables) or {}).get("median")

    asked = scenario.criteria[target["criterion"]]
    years = asked.year or scenario.years
    window = min(generation_of(population)[0], years, TESTED_HORIZON)
    below = Criterion(lower or 0, "average", window, living=asked.living)
    settings, horizons = scenario.settings.varied(harvest=rate), [min(TESTED_HORIZON, years), years]
    risks, chances_below = reprojection.by_year([asked, below], [settings], horizons, None)[:, 0]
    return row | {
        "rate": rate,
        "probability": risks[-1],
        "horizon": years,
        "lower_benchmark": lower,
        "p_above_20": 1 - chances_below[0] if lower and years > TESTED_HORIZON else None,
        "p_above": 1 - chances_below[-1] if lower else None,
    }
