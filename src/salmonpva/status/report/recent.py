"""The first page's sentences on the recent counts and their trend."""

from itertools import compress

from salmonpva.base.tables import Row
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages import words
from salmonpva.pages.page import Page
from salmonpva.status.recent import PROBABLE, is_declining
from salmonpva.status.tables import DECLINE_TABLE, RECENT_TABLE, TRENDS_TABLE

_LOW_SHARE = 0.1  # of the record; a count or a generation among these is unusually low


def sentences(page: Page) -> list[str]:
    recent, trend = page.tables.row(RECENT_TABLE), page.tables.row(TRENDS_TABLE)
    change = page.tables.row(DECLINE_TABLE, period="three_generations")
    found = [
        _latest(page, recent),
        recent and _generation(recent),
        change and _three_generations(change),
        trend and long_term(page, trend),
        recent and _broods(recent),
        recent and _reaching_threshold(recent),
    ]
    return [sentence for sentence in found if sentence]


def _latest(page: Page, recent: Row | None) -> str:
    living = compress(page.tables.rows(RUNS_TABLE), page.lines.living(page.population.counts.years))
    last = [row for row in living if {row["natural"], row["total"]} != {None}][-1]
    basis = "total" if last["natural"] is None else "natural"
    text = {
        "natural": f"The last count of natural spawners was {words.fish(last['natural'])}",
        "total": f"The last count was {words.fish(last['total'])} spawners of unknown origin",
    }[basis] + f", in {last['year']}"
    if not recent:
        return f"{text}."
    if (recent["year"], recent["basis"]) == (last["year"], basis):
        return f"{text}: {_rank(recent, 'count')} counts."
    return (
        f"{text}. The {words.fish(recent['spawners'])} {recent['basis']} spawners of"
        f" {recent['year']} were {_rank(recent, 'count')} such counts."
    )


def _rank(recent: Row, kind: str) -> str:
    """The latest value's rank from the nearer extreme, as in 'the 3rd lowest of 40'."""
    every, lower, higher = (recent[f"{kind}s{end}"] for end in ("", "_lower", "_higher"))
    if not lower and not higher:
        return f"the same as the rest of the {every}"
    place, end = (lower, "lowest") if lower <= higher else (higher, "highest")
    tied = "joint" if lower + higher + 1 < every else ""
    parts = ("the", tied, place and words.ordinal(place + 1), end, f"of {every}")
    return " ".join(filter(None, parts))


def _generation(recent: Row) -> str:
    if not recent.get("generations"):
        return ""
    return (
        f"The latest generation averaged {words.fish(recent['generation_mean'])} a year,"
        f" {_rank(recent, 'generation')} running {recent['generation']}-year geometric means."
    )


def _three_generations(change: Row) -> str:
    best, lower, upper = (words.change(change[k]) for k in ("percent_change", "lower", "upper"))
    longer = change["last_year"] - change["first_year"] > 3 * change["generation"]
    period = "the last ten years" if longer else "the last three generations"
    interval = "" if lower == upper else f" (95% interval {lower} to {upper})"
    return (
        f"Over {period}, {change['first_year']}–{change['last_year']}, {change['basis']} spawners"
        f" changed by {best}{interval}."
    )


def long_term(page: Page, trend: Row) -> str:
    who, change = f"{trend['basis']} spawners", trend["percent_change"]
    when = f"From {trend['first_year']} to {trend['last_year']}"
    rate = f"about {words.digits(abs(change), 1 + (abs(change) >= 10))}% a year"
    verb = "fell" if change < 0 else "rose"
    if not trend["lower"] < 0 < trend["upper"]:
        return f"{when}, {who} {verb} by {rate}."
    if max(trend["p_decline"], 1 - trend["p_decline"]) >= PROBABLE:
        return f"{when}, {who} probably {verb}, by {rate}."
    if _low_of_late(page):
        best, interval = words.change(change, 1), words.interval(trend, words.change, 1)
        return f"{when} as a whole, {who} changed by {best} a year ({interval})."
    return f"{when}, {who} show no clear trend."


def _low_of_late(page: Page) -> bool:
    """Whether recent counts are so poor that 'no clear trend' would mislead."""
    recent = page.tables.row(RECENT_TABLE) or {}
    change = page.tables.row(DECLINE_TABLE, period="three_generations")
    # The latest count of a cycle is low whenever a weak line returns.
    kinds = ("generation",) if change and change["cyclic"] else ("count", "generation")
    lowest = any(
        recent[f"{kind}s_lower"] < _LOW_SHARE * recent[f"{kind}s"] < recent[f"{kind}s_higher"]
        for kind in kinds
        if recent.get(f"{kind}s")
    )
    failing = (recent.get("broods_below_replacement") or 0) > 2
    return lowest or failing or bool(change and is_declining(change))


def _broods(recent: Row) -> str:
    if not recent.get("broods_below_replacement"):
        return ""
    return (
        f"The {recent['broods_below_replacement']} broods of"
        f" {recent['first_brood']}–{recent['last_brood']} were all below replacement, at"
        f" {words.fixed(recent['recruits_per_spawner'])} recruits per spawner."
    )


def _reaching_threshold(recent: Row) -> str:
    trends = {"threshold_year_recent": "recent", "threshold_year_long_term": "long-term"}
    years = [f"in about {recent[k]} on the {n} trend" for k, n in trends.items() if recent.get(k)]
    if not years:
        return ""
    return (
        f"If the decline goes on, spawners would reach the threshold of {recent['threshold']:,g}"
        f" {', or '.join(years)}."
    )
