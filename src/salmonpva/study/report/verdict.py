"""The answer that a report leads with."""

from dataclasses import dataclass

from salmonpva.base.names import counted, listed
from salmonpva.engine.analysis import TESTED_HORIZON
from salmonpva.engine.tables import PROJECTIONS_TABLE, RISK_TABLE
from salmonpva.pages import words
from salmonpva.pages.page import Lead, Page
from salmonpva.status.tables import RECENT_TABLE

_NEGLIGIBLE_SHARE = 0.01


@dataclass(frozen=True)
class Verdict:
    answer: str
    detail: str
    category: str = ""


def verdict(page: Page) -> Verdict:
    found = _verdict(page)
    if not (page.ended and page.headline):
        return found
    detail = "The record ends long ago, so this says nothing of the population today. "
    answer = f"{found.answer}, from counts that end in {page.ended}"
    return Verdict(answer, detail + found.detail, found.category)


def _verdict(page: Page) -> Verdict:
    lead = page.headline
    if lead is None:
        if page.assessment.skipped or page.assessment.analyses:
            why = "The data support no projection of this study's analyses."
            if page.population.index and page.population.qet is None:
                why = "The counts are an index, and no threshold is stated in their units."
            elif not page.assessment.analyses:
                why = "The data support none of this study's analyses."
            return Verdict("The risk cannot be estimated", why)
        return Verdict("No risk was estimated", "This study gives trend and status alone.")
    row, criterion = lead.row, lead.criterion
    chance = words.roughly(row)
    natural = lead.analysis.basis.has_origin and not lead.analysis.basis.on_total
    event = criterion.describe() + ", counting natural-origin fish only" * natural
    if row["category"]:
        category = words.capital(row["category"])
        answer = f"{category} risk of extinction: {chance} in {row['horizon']} years"
        detail = f"Extinction here means {event}."
        where = lead.where("rrs", "curve", "scenario", "criterion")
        if soon := page.tables.row(RISK_TABLE, **where, horizon=TESTED_HORIZON):
            answer += f", and {words.roughly(soon)} in {TESTED_HORIZON}"
    else:
        when = "" if criterion.rule == "at_year" else f" within {row['horizon']} years"
        answer = f"Risk{when}: {chance}"
        detail = (
            f"This is the chance of {event}. Only a risk of extinction over 100 years has a"
            " category."
        )
    first = page.tables.row(PROJECTIONS_TABLE, **lead.where("rrs", "curve", "scenario"))
    if first and first["year"] != first["years_ahead"]:
        detail += f" The projection starts in {first['year']}."
    if row["median_year"]:
        within = counted(row["median_year"], "year")
        detail += f" Half of the simulated futures fall that low within {within}."
    detail += f" The figure is from {lead.named}{lead.conditions}."
    if lead.analysis.basis.on_total:
        detail += " It rests on total spawners, so hatchery fish may hide a decline."
    detail += _others(page, lead) + _poor_guide(page, lead)
    if page.front.headline.analysis not in (None, lead.analysis.name):
        ran = any(other.analysis.name == page.front.headline.analysis for other in page.leads)
        why = "leaves out this population's zeros" if ran else "could not run here"
        detail += f" The analysis that this study usually leads with {why}."
    if page.already_below:
        # The observed counts take priority, as a projection may start higher or expect a recovery.
        detail = (
            f"The latest counts meet this study's criterion now. As projected: {answer.lower()}."
            f" {detail}"
        )
        shade = "very high" if criterion.extinction else ""
        return Verdict("Already below the threshold", detail, shade)
    if lead.analysis.basis.drops_zeros:
        detail = (
            "Every analysis here leaves out the counts of zero, which are the worst years. Add"
            " 'method: dynamic' or another that uses them. Without those years:"
            f" {answer.lower()}. {detail}"
        )
        return Verdict("No risk can be given with confidence", detail)
    return Verdict(answer, detail, row["category"] or "")


def _poor_guide(page: Page, lead: Lead) -> str:
    """A caution for a stock so large that it could collapse and stay above the threshold."""
    recent, threshold = page.tables.row(RECENT_TABLE), lead.criterion.threshold
    if not recent or threshold >= _NEGLIGIBLE_SHARE * recent["usual_run"] or page.already_below:
        return ""
    what = "extinction risk" if lead.criterion.extinction else "this risk"
    return (
        f" The threshold is under {_NEGLIGIBLE_SHARE:.0%} of the usual run of"
        f" {words.about(recent['usual_run'])} fish, so {what} is a poor guide for this stock: judge"
        " it by its counts and benchmarks."
    )


def _others(page: Page, lead: Lead) -> str:
    """A sentence that gives every other analysis's risk."""
    others = sorted(page.leads[1:], key=lambda other: other.row["probability"])
    if not others:
        return ""
    figures = listed(f"{words.risk(other.row)} by {other.label}" for other in others)
    alike = all(other.event == lead.event for other in others)
    return (
        f" The other {'analysis gives' if len(others) == 1 else 'analyses give'} {figures}"
        f"{'' if alike else ', not all by the same definition'}."
    )
