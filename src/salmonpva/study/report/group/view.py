"""One group's results, with the facts about them that several sections use."""

from dataclasses import dataclass
from functools import cached_property

from salmonpva.base.tables import ResultTables, Row
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.page import Lead, Page
from salmonpva.status.smoother import moves_as_one
from salmonpva.status.tables import SMOOTHER_TABLE
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.groups.tables import GROUP_POPULATIONS_TABLE


@dataclass(frozen=True)
class GroupPage:
    summary: GroupSummary
    front: FrontMatter

    @property
    def tables(self) -> ResultTables:
        return self.summary.tables

    @cached_property
    def names(self) -> list[str]:
        """Every population's name, sorted by subgroup."""
        subgroups = self.summary.group.subgroups
        return sorted(subgroups, key=lambda name: (subgroups[name], name))

    @cached_property
    def pages(self) -> dict[str, Page]:
        """The page of each population that was assessed, in the order of `names`."""
        members = {each.assessment.population.name: each for each in self.summary.members}
        return {name: Page(members[name], self.front) for name in self.names if name in members}

    @cached_property
    def standings(self) -> dict[str, Row]:
        rows = {row["population"]: row for row in self.tables.rows(GROUP_POPULATIONS_TABLE)}
        return {name: rows[name] for name in self.names}

    @cached_property
    def ends(self) -> dict[str, int]:
        """The year of each population's last count."""
        counted = {name: each.population.counts.years for name, each in self.pages.items()}
        return {name: int(years[-1]) for name, years in counted.items() if years.size}

    @cached_property
    def _ending(self) -> str:
        """The suffix that NOAA's population names share: the group, and any common run timing."""
        group = f" ({self.summary.group.name})"
        runs = {name[name.rfind(", ") :] if ", " in name else "" for name in self.names}
        return min(runs) if len(runs) == 1 and min(runs).endswith(f"-run{group}") else group

    def short(self, name: str) -> str:
        return name.removesuffix(self._ending)

    def label(self, name: str) -> dict[str, str]:
        """The first cells of a population's row."""
        return {"Subgroup": self.summary.group.subgroups[name], "Population": self.short(name)}

    @cached_property
    def leads(self) -> dict[str, Lead]:
        """The leading result of each population that has one."""
        return {name: page.headline for name, page in self.pages.items() if page.headline}

    @cached_property
    def smoothed_as_one(self) -> bool:
        fits = (row for page in self.pages.values() for row in page.tables.rows(SMOOTHER_TABLE))
        return any(moves_as_one(row["correlation"]) for row in fits)
