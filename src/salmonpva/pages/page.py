"""What a section of a report is given, and what it gives back."""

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
    blocks: list[Block] = field(default_factory=list)  # with none, the section is left out
    answers: list[tuple[Question, str]] = field(default_factory=list)  # for the first page
    methods: list[Block] = field(default_factory=list)  # for the appendix
    sources: list[str] = field(default_factory=list)
    detail: list[Block] = field(default_factory=list)  # what the story can do without

    def answer(self, question: Question, *sentences: str) -> None:
        self.answers += [(question, sentence) for sentence in sentences]

    def add(self, page: "Page", lead: "Lead", *blocks: Block) -> None:
        """To the story if they are of the leading analysis, and else to the detail."""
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
        """The little that it needs from one population's page, which is then let go."""

    def build(self, picked: list[Any], study: ResultTables) -> list[Block]:
        """`study` has the rows that belong to no population."""


@dataclass(frozen=True)
class Lead:
    """The one result that stands for an analysis."""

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
        """The analysis, within a sentence."""
        return f"the analysis “{self.label}”"

    @property
    def event(self) -> str:
        return event(self.criterion, self.row["horizon"])

    @property
    def conditions(self) -> str:
        """What sets this result apart from the analysis's others, to follow a noun."""
        parts = []
        if len(self.analysis.scenarios) > 1:
            parts.append(f"in the scenario “{words.name(self.scenario.name)}”")
        if len(self.analysis.rrs) > 1 or self.row["rrs"] not in (1, None):
            parts.append(f"taking any hatchery spawner's success as {self.row['rrs']:g}")
        return " " + ", ".join(parts) if parts else ""

    def curve(self, key: str) -> str:
        titles = {"all": "All curves"} | self.analysis.curve_titles
        return titles.get(key, words.capital(words.name(key)))

    def success(self, row: Row) -> str:
        """A row's hatchery success, for a column that is blank where the analysis has only one."""
        return f"{row['rrs']:g}" if len(self.analysis.rrs) > 1 else ""

    def scenario_name(self, row: Row) -> str:
        """A row's scenario, or a blank if the analysis has only one."""
        return words.name(row["scenario"]) if len(self.analysis.scenarios) > 1 else ""

    def curve_name(self, row: Row) -> str:
        """A row's curve, or a blank if the analysis has only one."""
        return self.curve(row["curve"]) if self.row["curve"] == "all" else ""

    def where(self, *columns: str) -> dict[str, Any]:
        """A filter for this analysis, and for this result's value of each of `columns`."""
        return {column: self.row[column] for column in ("analysis", *columns)}


def event(criterion: Criterion, horizon: int) -> str:
    """What a risk is the chance of."""
    when = "" if criterion.rule == "at_year" else f", within {criterion.year or horizon} years"
    return criterion.describe() + when


def label(analysis: Analysis) -> str:
    return words.analysis(analysis.name, analysis.title, analysis.method)


@dataclass(frozen=True)
class Page:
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
        """One for each analysis that ran: the headline first, and any that drop zeros last."""
        selections = self.summary.leading.selections
        return [Lead(each.analysis, each.scenario, each.risk(self.tables)) for each in selections]

    @property
    def headline(self) -> Lead | None:
        return next(iter(self.leads), None)

    @cached_property
    def fitted(self) -> list[Lead]:
        """The leads, and stand-ins with no risk for the analyses that were fitted alone."""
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
        """The headline and its equals. Beside a method that is tested, one that is not is none."""
        tested = self.headline and self.headline.analysis.track_record
        return [lead for lead in self.leads if lead.analysis.track_record or not tested]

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
        """In words, for the lead's scenario."""
        rows = self.tables.rows(SETTINGS_TABLE, **lead.where(), setting=name)
        return next((r["value"] for r in rows if r["scenario"] in ("", lead.scenario.name)), None)

    def is_headline(self, lead: Lead) -> bool:
        """Where nothing is projected, the first fit leads."""
        return lead is self.fitted[0]

    @property
    def range_of_risks(self) -> str:
        """Over every analysis's leading result."""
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
