"""The inputs and outputs of a report's sections: each takes a `Page` and returns `Content`."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Protocol, TypeAlias

from salmonpva.base.names import listed
from salmonpva.base.schema import Schema
from salmonpva.base.tables import ResultTables, Row
from salmonpva.data.lines import Lines, brood_lines
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Analysis, Assessment, Criterion, Scenario
from salmonpva.engine.risk.present import already_below
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import SETTINGS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Heading
from salmonpva.pages.front import FrontMatter

Question: TypeAlias = Literal["counts", "future", "status", "certainty", "drivers", "remedies"]
QUESTIONS: dict[Question, str] = {
    "counts": "How is the population doing?",
    "future": "Which future does this assume?",
    "status": "What is its status?",
    "certainty": "How sure are we?",
    "drivers": "What drives the risk?",
    "remedies": "What would help most?",
}


@dataclass
class Content:
    """What one section adds to each part of a report."""

    blocks: list[Block] = field(default_factory=list)  # with none, the section is left out
    answers: list[tuple[Question, str]] = field(default_factory=list)  # for the first page
    methods: list[Block] = field(default_factory=list)  # for the appendix
    sources: list[str] = field(default_factory=list)
    detail: list[Block] = field(default_factory=list)  # folded away in HTML, and not in a brief PDF

    def answer(self, question: Question, *sentences: str) -> None:
        self.answers += [(question, sentence) for sentence in sentences]

    def add(self, page: "Page", lead: "Lead", *blocks: Block) -> None:
        """Put the leading analysis's blocks in the main text, and any other's in the detail."""
        if page.is_headline(lead):
            self.blocks += blocks
        elif blocks:
            self.detail += [Heading(lead.label), *blocks]


class Section(Protocol):
    """A module that makes one section of a population's report."""

    TITLE: str
    ORDER: int

    def build(self, page: "Page") -> Content: ...


class IndexSection(Protocol):
    """A module that makes one section under the index's table."""

    TITLE: str

    def pick(self, page: "Page") -> list[Any]:
        """Extract what the section needs from one population, whose page is not kept."""

    def build(self, picked: list[Any], study: ResultTables) -> list[Block]:
        """`study` has the rows that belong to no population."""


@dataclass(frozen=True)
class Lead:
    """An analysis with its main result, which is the row of the risk table that `Leading` chose."""

    analysis: Analysis
    scenario: Scenario
    row: Row  # of the risk table

    @property
    def criterion(self) -> Criterion:
        return self.scenario.criteria[self.row["criterion"]]

    @property
    def label(self) -> str:
        return label(self.analysis)

    @property
    def named(self) -> str:
        """The analysis's name, as it reads within a sentence."""
        return f"the analysis “{self.label}”"

    @property
    def event(self) -> str:
        return event(self.criterion, self.row["horizon"])

    @property
    def conditions(self) -> str:
        """A phrase that names the scenario and hatchery success, where they need saying."""
        parts = []
        if len(self.analysis.scenarios) > 1:
            parts.append(f"in the scenario “{words.name(self.scenario.name)}”")
        if len(self.analysis.rrs) > 1 or self.row["rrs"] not in (1, None):
            parts.append(f"taking any hatchery spawner's success as {self.row['rrs']:g}")
        return " " + ", ".join(parts) if parts else ""

    def curve(self, key: str) -> str:
        titles = {"all": "All curves"} | self.analysis.model.curve_titles
        return titles.get(key, words.capital(words.name(key)))

    def success(self, row: Row) -> str:
        """A row's hatchery reproductive success (rrs), or a blank if there is only one."""
        return f"{row['rrs']:g}" if len(self.analysis.rrs) > 1 else ""

    def scenario_name(self, row: Row) -> str:
        """A row's scenario, or a blank if the analysis has only one."""
        return words.name(row["scenario"]) if len(self.analysis.scenarios) > 1 else ""

    def curve_name(self, row: Row) -> str:
        """A row's curve, or a blank if the analysis has only one."""
        return self.curve(row["curve"]) if self.row["curve"] == "all" else ""

    def where(self, *columns: str) -> dict[str, Any]:
        """Table filters for this analysis, and for this result's value in each of `columns`."""
        return {column: self.row[column] for column in ("analysis", *columns)}


def event(criterion: Criterion, horizon: int) -> str:
    """The event whose probability is the risk, in words."""
    when = "" if criterion.rule == "at_year" else f", within {criterion.year or horizon} years"
    return criterion.describe() + when


def label(analysis: Analysis) -> str:
    return words.analysis(analysis.name, analysis.title, analysis.method)


@dataclass(frozen=True)
class Page:
    """One population's results, with the facts about them that several sections use."""

    summary: Summary
    front: FrontMatter

    @property
    def assessment(self) -> Assessment:
        return self.summary.assessment

    @property
    def tables(self) -> ResultTables:
        return self.summary.tables

    @property
    def population(self) -> Population:
        return self.assessment.population

    @cached_property
    def leads(self) -> list[Lead]:
        """The main result of each projected analysis, in the order that `Leading` gives."""
        selections = self.summary.leading.selections
        return [Lead(each.analysis, each.scenario, each.risk(self.tables)) for each in selections]

    @property
    def headline(self) -> Lead | None:
        return next(iter(self.leads), None)

    @cached_property
    def fitted(self) -> list[Lead]:
        """`leads`, then a placeholder with no risk for each analysis that was not projected."""
        alone, rrs = [], self.summary.leading.rrs
        for each in (each for each in self.assessment.analyses if not each.scenarios):
            row = {"analysis": each.name, "rrs": rrs[each.name], "draws": each.options.draws}
            alone.append(Lead(each, Scenario("", 0, {}, None), row | {"curve": "all"}))
        return self.leads + alone

    def fitted_with(self, table: Schema) -> list[Lead]:
        """The fitted analyses that have rows in this table."""
        return [lead for lead in self.fitted if len(self.tables.select(table, **lead.where("rrs")))]

    @property
    def peers(self) -> list[Lead]:
        """The leads that rank with the headline. If its method is validated, theirs must be."""
        tested = self.headline and self.headline.analysis.reliability.track_record
        return [lead for lead in self.leads if lead.analysis.reliability.track_record or not tested]

    @cached_property
    def lines(self) -> Lines:
        return brood_lines(self.population)

    @property
    def ended(self) -> int | None:
        """The year of the last count, if that is long ago."""
        years = self.population.counts.years
        return int(years[-1]) if years.size and years[-1] <= self.front.long_ago else None

    @cached_property
    def already_below(self) -> bool:
        """Whether the latest counts meet the headline's criterion, whatever is projected."""
        return bool(self.headline and already_below(self.population, self.headline.criterion))

    @property
    def has_hatchery_fish(self) -> bool:
        return bool((self.population.counts.hatchery > 0).any())

    def setting(self, lead: Lead, name: str) -> str | None:
        """The value of a setting in the lead's scenario, in words."""
        rows = self.tables.rows(SETTINGS_TABLE, **lead.where(), setting=name)
        return next((r["value"] for r in rows if r["scenario"] in ("", lead.scenario.name)), None)

    def is_headline(self, lead: Lead) -> bool:
        return lead.analysis.name == self.summary.leading.analysis_name

    @property
    def range_of_risks(self) -> str:
        """The lowest and highest of the analyses' main risks, in words."""
        rows = sorted((lead.row for lead in self.leads), key=lambda row: row["probability"])
        return " to ".join(dict.fromkeys(map(words.risk, rows[:1] + rows[-1:])))

    def disagreement(self) -> str:
        """A sentence to show if analyses give different categories for the same criterion."""
        by_criterion: dict[Criterion, dict[str, list[str]]] = {}
        for lead in self.leads:
            if category := lead.row["category"]:
                labels = by_criterion.setdefault(lead.criterion, {}).setdefault(category, [])
                labels.append(lead.label)
        for categories in by_criterion.values():
            if len(categories) > 1:
                each = "; ".join(f"{name} by {listed(by)}" for name, by in categories.items())
                return f"The methods disagree on the category of risk: {each}."
        return ""
