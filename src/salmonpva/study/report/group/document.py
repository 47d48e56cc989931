"""A group's answer, its cautions, and the order of its sections."""

from collections import Counter

from salmonpva.base.names import counted, listed, slug
from salmonpva.engine.risk.probability import CATEGORIES
from salmonpva.pages import sources
from salmonpva.pages.blocks import Block, Bullets, Heading, Links, grid
from salmonpva.pages.document import Document
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.notes import warnings_of
from salmonpva.status.groups import AS_ONE
from salmonpva.study.groups.recovery import MET, NOT_MET
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.groups.tables import RECOVERY_TABLE
from salmonpva.study.report.group import record, risks, together
from salmonpva.study.report.group.view import GroupPage
from salmonpva.study.report.overview import UNKNOWN, UNRATED, category_of

_MOST_NAMES = 5
_SMOOTHING = (
    "As in NOAA's reviews, the logarithms of the populations' total spawners are correlated random"
    " walks, seen through error, and a count of zero is left out of them and of the geometric"
    " means. Each population's own report has its other methods and its data notes."
)


def group_report(summary: GroupSummary, front: FrontMatter, fingerprint: str) -> Document:
    page = GroupPage(summary, front)
    answer, detail, shade = _answer(page)
    if 0 < (last := max(page.ends.values(), default=0)) <= front.long_ago:
        answer += f", from counts that end in {last}"
        detail = f"The records end long ago, so this says nothing of the group today. {detail}"
        detail = detail.strip()
    values = {
        "name": summary.group.name,
        "answer": answer,
        "detail": (detail + together.sentence(page)).strip(),
        "shade": shade.replace(" ", "-"),
        "warnings": _cautions(page),
        "fingerprint": fingerprint,
    }
    story, folded = record.sections(page)
    story[:0] = [
        (together.TITLE, together.build(page)),
        (risks.RULES_TITLE, risks.rules(page)),
        (risks.TITLE, risks.build(page)),
    ]
    links = Links([(page.short(name), f"../{slug(name)}.html") for name in page.pages])
    methods: list[Block] = [together.METHODS] if together.simulated(page) else []
    methods += [_SMOOTHING, Heading("Sources"), Bullets([sources.NOAA, sources.REAL_RUNS])]
    folded += [
        ("Each population's warnings", _warnings(page)),
        ("Each population's report", [links]),
        ("Methods", methods),
    ]
    essential = (together.TITLE, risks.RULES_TITLE, risks.TITLE, record.COUNTS, record.STATUS)
    return Document("group.html", front, values, story, folded, essential)


def _some(names: list[str]) -> str:
    """The first few names, and how many more there are."""
    others = len(names) - _MOST_NAMES
    return "; ".join(names[:_MOST_NAMES]) + f"; and {others} more" * (others > 0)


def _answer(page: GroupPage) -> tuple[str, str, str]:
    """The group's headline, its explanation, and the risk category that colours it."""
    tally = Counter(category_of(each) for each in page.pages.values())
    tally += Counter({UNKNOWN: len(page.summary.group.absent)})
    whole, high_risk = counted(len(page.names), "population"), tally["high"] + tally["very high"]
    each = [f"{tally[name]} {name}" for name in reversed(CATEGORIES) if tally[name]]
    each += [f"{tally[UNRATED]} with no category"] * bool(tally[UNRATED])
    each += [f"{tally[UNKNOWN]} unknown"] * bool(tally[UNKNOWN])
    detail = f"The risks of its {whole}: {listed(each)}."
    if judged := page.tables.row(RECOVERY_TABLE):
        rules, result = page.summary.rules, judged["group_result"]
        subject = "The recovery rules are" if rules[1:] else "The recovery rule is"
        answer = f"{subject} {result if result in (MET, NOT_MET) else 'not known to be met'}"
        asked = f"Recovery needs {listed(map(risks.describe, rules))}."
        if names := [name for own in risks.in_the_way(page).values() for name in own]:
            asked += f" In the way: {_some(list(dict.fromkeys(names)))}."
        return answer, f"{asked} {detail}", {MET: "very low", NOT_MET: "high"}.get(result, "")
    if not tally.keys() & CATEGORIES:
        return f"None of its {whole} has a category of risk", detail, ""
    if len(page.names) == 1:
        return f"Its one population is at {min(tally)} risk of extinction", "", min(tally)
    answer = f"High or very high risk of extinction in {high_risk or 'none'} of its {whole}"
    unknown = tally[UNKNOWN] + tally[UNRATED]
    return answer + f", with {unknown} not known" * bool(unknown), detail, ""


def _cautions(page: GroupPage) -> list[str]:
    """At most three cautions, the most serious first."""
    pages, found = page.pages, []
    missing = [page.short(name) for name in page.names if name not in page.leads]
    if missing and page.leads:
        found.append(f"Left out of the joint chances, and so unknown: {_some(missing)}.")
    if below := [page.short(name) for name, each in pages.items() if each.already_below]:
        found.append(f"Already below the threshold, whatever is projected: {_some(below)}.")
    if page.smoothed_as_one:
        found.append(AS_ONE)
    if len(ends := sorted(set(page.ends.values()))) > 1:
        found.append(
            f"The counts end in {ends[0]} to {ends[-1]}. Each risk runs from its own last."
        )
    if warned := sum(bool(warnings_of(each)) for each in pages.values()):
        found.append(f"There are warnings in the reports of {counted(warned, 'population')}.")
    return [*found[:2], " ".join(found[2:])] if found[2:] else found


def _warnings(page: GroupPage) -> list[Block]:
    lines = [
        {"Population": page.short(name), "Warning": warning}
        for name, each in page.pages.items()
        for warning in warnings_of(each)
    ]
    return [grid("Each population's warnings, the gravest first.", lines, 2)] if lines else []
