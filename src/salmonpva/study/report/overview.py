"""The table that opens the index: how many populations are in each category, by group."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from salmonpva.base.names import slug
from salmonpva.engine.risk.probability import CATEGORIES
from salmonpva.pages.page import Page
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.groups.tables import RECOVERY_TABLE
from salmonpva.study.report.verdict import verdict

UNRATED, UNKNOWN = "no category", "unknown"


def category_of(page: Page) -> str:
    return (verdict(page).category or UNRATED) if page.headline else UNKNOWN


@dataclass(frozen=True)
class Line:
    name: str
    counts: Counter[str]
    stem: str = ""
    recovery: str = ""


@dataclass(frozen=True)
class Overview:
    rows: list[Line]  # the whole study first

    @property
    def columns(self) -> list[str]:
        others = [name for name in (UNRATED, UNKNOWN) if self.rows[0].counts[name]]
        return [*reversed(CATEGORIES), *others]

    @property
    def grouped(self) -> bool:
        return any(row.stem for row in self.rows)

    @property
    def judged(self) -> bool:
        return any(row.recovery for row in self.rows)


def overview(categories: dict[str, str], groups: Iterable[GroupSummary]) -> Overview | None:
    """`categories` has each assessed population's. Other members of a group count as unknown."""
    rows, left = [], dict(categories)
    for summary in groups:
        name, judged = summary.group.name, summary.tables.row(RECOVERY_TABLE)
        counts = Counter(left.pop(member, UNKNOWN) for member in summary.group.subgroups)
        rows.append(Line(name, counts, slug(name), judged["group_result"] if judged else ""))
    whole = sum((row.counts for row in rows), Counter(left.values()))
    rows += [Line("No group", Counter(left.values()))] * bool(rows and left)
    if whole.total() < 2 or not whole.keys() & CATEGORIES:
        return None
    return Overview([Line("Whole study", whole), *rows])
