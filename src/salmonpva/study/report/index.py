"""The index page, which compares all the populations."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from salmonpva.base.names import fold, slug
from salmonpva.base.tables import ResultTables
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.models.families import FAMILIES
from salmonpva.pages import words
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.notes import warnings_of
from salmonpva.pages.page import IndexSection, Lead, Page
from salmonpva.pages.render import render
from salmonpva.status.recent import PROBABLE
from salmonpva.status.tables import STATUS_TABLE, TRENDS_TABLE
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.record import StudyRecord
from salmonpva.study.report.overview import category_of, overview
from salmonpva.study.report.sections import all_hindcasts, calibration, definitions
from salmonpva.study.report.verdict import verdict

_SPARK_WIDTH, _SPARK_HEIGHT = 90, 24
_SMALL_STUDY = 12  # populations


@dataclass(frozen=True)
class Cell:
    text: str
    order: float | None = None  # what the column sorts by
    detail: str = ""
    category: str = ""


@dataclass(frozen=True)
class Entry:
    name: str
    title: str  # the name, without a trailing '(group)'
    stem: str
    sparkline: str
    cells: list[Cell]
    remarks: list[str]


def render_index(
    record: StudyRecord,
    front: FrontMatter,
    study: ResultTables,
    summaries: Iterable[Summary],
    joint: Iterable[GroupSummary] = (),
) -> str:
    analyses = sorted(record.analyses, key=lambda name: name != front.headline.analysis)
    own = [part.load() for family in FAMILIES for part in family.index_sections]
    picked: dict[IndexSection, list[Any]] = {
        each: [] for each in (definitions, calibration, all_hindcasts, *own)
    }
    entries, categories, counted = [], {}, False
    for summary in summaries:
        page = Page(summary, front)
        entries.append((page.population.group, _entry(page, analyses)))
        categories[page.population.name] = category_of(page)
        counted |= bool(page.population.counts.years.size)
        for section, items in picked.items():
            items += section.pick(page)
    groups: dict[str, list[Entry]] = {}
    for group, entry in sorted(entries, key=lambda each: (fold(each[0]), each[1].name)):
        groups.setdefault(group, []).append(entry)
    sections = [
        (section.TITLE, blocks)
        for section, items in picked.items()
        if (blocks := section.build(items, study))
    ]
    # Each analysis has a column too, where there are several and the populations are few.
    shown = analyses if len(analyses) > 1 and len(entries) <= _SMALL_STUDY else []
    headings = ["Risk", *(words.analysis(name, *record.analyses[name]) for name in shown)]
    for _, entry in entries:  # a study's own template may show every cell that it is given
        del entry.cells[3 + len(shown) :]
    return render(
        "index.html",
        front,
        overview=overview(categories, joint),
        groups=list(groups.items()),
        stems={name: slug(name) for name in groups},
        order=[2, *[0, 1] * counted, *range(3, 3 + len(shown))],  # of the cells
        count=len(entries),
        counted=counted,
        remarked=any(entry.remarks for _, entry in entries),
        headings=["Recent spawners", "Trend a year"] * counted + headings,
        left_out=record.left_out,
        sections=sections,
    )


def _entry(page: Page, analyses: list[str]) -> Entry:
    population, leads = page.population, {lead.analysis.name: lead for lead in page.leads}
    reasons = {skipped.name: skipped.reason for skipped in page.assessment.skipped}
    risk = Cell("unknown", None, "no analysis could project it" if analyses else "")
    if lead := page.headline:
        source = f"by {lead.label}" if len(analyses) > 1 else ""
        risk = replace(_risk(lead, source), category=verdict(page).category)
    cells = [_recent(page), _trend(page), risk]
    for name in analyses:
        why = reasons.get(name, "fitted, but it has no ages").partition(" (")[0]
        cells.append(_risk(leads[name]) if name in leads else Cell("not run", None, why))
    warnings = len(warnings_of(page))
    remarks = ["Already below the threshold"] * page.already_below
    remarks += [f"Counts end in {page.ended}"] * bool(page.ended)
    remarks += [f"Methods disagree: {page.range_of_risks}"] * bool(page.disagreement())
    remarks += [f"{warnings} warning{'s' * (warnings > 1)}"] * bool(warnings)
    title = population.name.removesuffix(f" ({population.group})")
    return Entry(population.name, title, slug(population.name), _sparkline(page), cells, remarks)


def _risk(lead: Lead, source: str = "") -> Cell:
    risk, category = lead.row["probability"], lead.row["category"] or ""
    basis = "on total spawners" * lead.analysis.basis.on_total
    detail = [category, source, basis, "zeros left out" * lead.analysis.basis.drops_zeros]
    return Cell(words.risk(lead.row), risk, "; ".join(filter(None, detail)), category)


def _recent(page: Page) -> Cell:
    """The latest geometric mean, of natural spawners if there is one for those years."""
    metrics = ("geomean_natural", "geomean_total")
    rows = [row for row in page.tables.rows(STATUS_TABLE) if row["metric"] in metrics]
    if not rows:
        return Cell(words.UNKNOWN)
    row = max(rows, key=lambda row: (row["last_year"], row["metric"] == "geomean_natural"))
    total = "; total" if row["metric"] == "geomean_total" else ""
    detail = f"{row['first_year']}–{row['last_year']}{total}"
    return Cell(words.fish(row["value"]), row["value"], detail)


def _trend(page: Page) -> Cell:
    if not (row := page.tables.row(TRENDS_TABLE)):
        return Cell(words.UNKNOWN)
    unclear = 1 - PROBABLE < row["p_decline"] < PROBABLE
    detail = "; ".join(["unclear"] * unclear + ["total"] * (row["basis"] == "total"))
    return Cell(words.change(row["percent_change"], 1), row["percent_change"], detail)


def _sparkline(page: Page) -> str:
    """An SVG path of the counts that the trend rests on, broken at gaps."""
    if not (trend := page.tables.row(TRENDS_TABLE)):
        return ""
    counts = page.tables[RUNS_TABLE][trend["basis"]]
    fish = counts.loc[counts.first_valid_index() : counts.last_valid_index()].to_numpy()
    x = np.linspace(2, _SPARK_WIDTH - 2, fish.size)
    y = _SPARK_HEIGHT - 2 - (_SPARK_HEIGHT - 4) * fish / counts.max()
    return "".join(
        f"L{x[i]:.1f} {y[i]:.1f}"
        if i and np.isfinite(fish[i - 1])
        else f"M{x[i]:.1f} {y[i]:.1f}h0.1"
        for i in np.flatnonzero(np.isfinite(fish))
    )
