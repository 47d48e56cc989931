"""The page that sets every population side by side."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from salmonpva.base import plugins
from salmonpva.base.names import fold, slug
from salmonpva.base.tables import Tables, column
from salmonpva.domain.analysis import Summary
from salmonpva.domain.front import FrontMatter
from salmonpva.domain.record import StudyRecord
from salmonpva.output.schema import schemas
from salmonpva.report import words
from salmonpva.report.notes import warnings_of
from salmonpva.report.page import Page
from salmonpva.report.render import render
from salmonpva.report.verdict import on_total

_SPARK_WIDTH, _SPARK_HEIGHT = 90, 24


@dataclass(frozen=True)
class Cell:
    text: str
    order: float | None = None  # what the column sorts by
    detail: str = ""
    category: str = ""


@dataclass(frozen=True)
class Entry:
    name: str
    title: str  # the name, less its group where that ends it
    stem: str
    sparkline: str
    cells: list[Cell]
    remarks: list[str]


def render_index(
    record: StudyRecord, front: FrontMatter, study: Tables, summaries: Iterable[Summary]
) -> str:
    pages = [Page(summary.assessment, _brief(summary.tables), front) for summary in summaries]
    analyses = sorted(record.analyses, key=lambda name: name != front.headline.analysis)
    headings = [words.analysis(name, *record.analyses[name]) for name in analyses]
    groups: dict[str, tuple[str, list[Entry]]] = {}
    for page in sorted(pages, key=lambda page: (fold(page.population.group), page.population.name)):
        group = page.population.group
        groups.setdefault(fold(group), (group, []))[1].append(_entry(page, analyses))
    sections = [
        (section.TITLE, blocks)
        for section in plugins.load_all("salmonpva.report.index_sections")
        if (blocks := section.build(record, study, pages))
    ]
    counted = any(page.population.counts.years.size for page in pages)
    return render(
        "index.html",
        front,
        groups=list(groups.values()),
        count=len(pages),
        counted=counted,
        remarked=any(entry.remarks for _, entries in groups.values() for entry in entries),
        headings=["Recent spawners", "Trend a year"] * counted + headings,
        left_out=record.left_out,
        sections=sections,
    )


def _brief(tables: Tables) -> Tables:
    kept = [name for name, schema in schemas().items() if not schema.bulky]
    return Tables({name: tables.parts[name] for name in kept if name in tables.parts})


def _entry(page: Page, analyses: list[str]) -> Entry:
    population, leads = page.population, {lead.analysis.name: lead for lead in page.leads}
    reasons = {skipped.name: skipped.reason for skipped in page.assessment.skipped}
    cells = [_recent(page), _trend(page)]
    for name in analyses:
        if lead := leads.get(name):
            row = lead.row
            detail = [row["category"] or "", "on total spawners" * on_total(page, name)]
            cells.append(
                Cell(
                    words.risk(row),
                    row["probability"],
                    "; ".join(filter(None, detail)),
                    row["category"] or "",
                )
            )
        else:
            cells.append(Cell("not run", None, reasons[name].partition(" (")[0]))
    warnings = len(warnings_of(page))
    remarks = ["Already below the threshold"] * page.already_below
    remarks += ["Methods disagree on the category"] * bool(page.disagreement())
    remarks += [f"{warnings} warning{'s' * (warnings > 1)}"] * bool(warnings)
    title = population.name.removesuffix(f" ({population.group})")
    return Entry(population.name, title, slug(population.name), _sparkline(page), cells, remarks)


def _recent(page: Page) -> Cell:
    rows = [
        row
        for row in page.tables.rows("status")
        if row["metric"] in ("geomean_natural", "geomean_total")
    ]
    if not rows:
        return Cell(words.UNKNOWN)
    row = max(rows, key=lambda row: (row["last_year"], row["metric"] == "geomean_natural"))
    total = "; total" if row["metric"] == "geomean_total" else ""
    return Cell(
        words.fish(row["value"]), row["value"], f"{row['first_year']}–{row['last_year']}{total}"
    )


def _trend(page: Page) -> Cell:
    if not (row := page.tables.row("trends")):
        return Cell(words.UNKNOWN)
    detail = ["unclear" * (row["lower"] < 0 < row["upper"]), "total" * (row["basis"] == "total")]
    return Cell(
        f"{words.fixed(row['percent_change'], 1, '+')}%",
        row["percent_change"],
        "; ".join(filter(None, detail)),
    )


def _sparkline(page: Page) -> str:
    """An SVG path of the counts that the trend rests on, broken at gaps."""
    if not (trend := page.tables.row("trends")):
        return ""
    fish = column(page.tables.rows("runs"), trend["basis"])
    counted = np.flatnonzero(np.isfinite(fish))
    fish = fish[counted[0] : counted[-1] + 1]
    x, y = (
        np.linspace(2, _SPARK_WIDTH - 2, fish.size),
        _SPARK_HEIGHT - 2 - (_SPARK_HEIGHT - 4) * fish / np.nanmax(fish),
    )
    return "".join(
        f"L{x[i]:.1f} {y[i]:.1f}"
        if i and np.isfinite(fish[i - 1])
        else f"M{x[i]:.1f} {y[i]:.1f}h0.1"
        for i in np.flatnonzero(np.isfinite(fish))
    )
