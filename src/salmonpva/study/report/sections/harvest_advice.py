"""Harvest advice: the rate that meets a risk target, capped at U_MSY."""

from salmonpva.base.tables import Row
from salmonpva.engine.analysis import TESTED_HORIZON
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, grid
from salmonpva.pages.page import Lead, Page, label

_MARGIN = (
    "In tests on simulated populations, fitted curves overstated the sustainable harvest, most of"
    " all for unproductive stocks, so leave a margin."
)
_NO_U_MSY = (
    "No spawner-recruit curve was fitted, so UMSY, the harvest rate at maximum sustained yield, is"
    " unknown. A stock can be overfished at a low risk of extinction, so this is not advice."
)


def sentence(page: Page, target: Row, advice: Row, goal: str) -> str:
    """The advice in words. `goal` completes the phrase 'would hold ...'."""
    rate = words.percent(advice["rate"])
    if advice["u_msy"] is None:
        text = f"Harvest rates of up to {rate} would hold {goal}. {_NO_U_MSY}"
    elif advice["u_msy_lower"] is None:
        text = (
            f"No harvest is advised: by {_source(page, advice)}, the spawners probably cannot"
            " replace themselves."
        )
    else:
        u_msy = (
            f"The rate at maximum sustained yield (UMSY) is {_u_msy(advice)}, by"
            f" {_source(page, advice)}."
        )
        text = f"A harvest rate of at most {rate} would hold {goal}. {u_msy}"
        if advice["rate"] < advice["rate_at_risk"]:
            text = (
                f"Harvest should take at most {rate}. {u_msy} A higher rate could still hold"
                f" {goal}, but would overfish the stock."
            )
    if target["limit"] is not None:
        text += (
            f" Below a rate of {words.percent(target['limit'])} the risk passes the target again,"
            " as large runs crowd out their young."
        )
    return " ".join(filter(None, (text, _above_benchmark(advice))))


def _source(page: Page, advice: Row) -> str:
    [fit] = (each for each in page.assessment.analyses if each.name == advice["benchmark_source"])
    return f"the analysis “{label(fit)}”"


def _u_msy(advice: Row) -> str:
    if advice["u_msy_lower"] is None:
        return "unknown" if advice["u_msy"] is None else "none"
    best, lower, upper = (words.percent(advice[f"u_msy{end}"]) for end in ("", "_lower", "_upper"))
    return best if lower == upper else f"{best} (95% interval {lower} to {upper})"


def _chances(advice: Row) -> dict[int, str]:
    each = {TESTED_HORIZON: advice["p_above_20"], advice["horizon"]: advice["p_above"]}
    return {years: words.chance(chance) for years, chance in each.items() if chance is not None}


def _above_benchmark(advice: Row) -> str:
    if not (chances := _chances(advice)):
        return ""
    each = ", and ".join(f"{chance} over {years} years" for years, chance in chances.items())
    return (
        f"At a rate of {words.percent(advice['rate'])}, the chance that spawners stay above the"
        f" lower benchmark of {words.about(advice['lower_benchmark'])} is {each}."
    )


def blocks(page: Page, lead: Lead, rows: list[Row]) -> list[Block]:
    if not rows:
        return []
    cells = [
        {
            "Hatchery success": lead.success(row),
            "Scenario": lead.scenario_name(row),
            "Target": words.name(row["target"]),
            "Highest rate": words.percent(row["rate"]),
            "Set by": "UMSY" if row["rate"] < row["rate_at_risk"] else "the risk",
            "Risk at that rate": words.chance(row["probability"]),
            "UMSY": _u_msy(row),
            "Lower benchmark": words.about(row["lower_benchmark"]),
            **{f"Above it for {years} years": text for years, text in _chances(row).items()},
        }
        for row in rows
    ]
    caption = (
        "The highest fixed harvest rate that meets each target and is not above UMSY. The last"
        " columns give the chance that, at this rate, every generation's mean spawners stay above"
        " the lower benchmark."
    )
    remark = _NO_U_MSY
    if rows[0]["u_msy"] is not None:
        remark = (
            f"UMSY is from {_source(page, rows[0])}, before any scenario's changes, and counts"
            f" other mortality as harvest. {_MARGIN}"
        )
    caution = lead.analysis.reliability.harvest_caution
    return [grid(caption, cells, labels=3), f"{remark} {caution}".strip()]
