"""The joint stage for one group: its correlations, its joint risks and its total spawners."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Fitted, Scenario
from salmonpva.engine.headline import Headline, Leading, Selection, joint_horizons
from salmonpva.engine.joint.correlation import Correlation, estimate
from salmonpva.engine.joint.trajectories import Member, blocks_for, trajectories
from salmonpva.engine.paths.criteria import met_by_year
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.tally import add_by_key
from salmonpva.engine.tables import (
    GROUP_LEADING_RISK_TABLE,
    GROUP_LEADING_SPAWNERS_TABLE,
    GROUP_RISK_TABLE,
    GROUP_SPAWNERS_TABLE,
    GROUPS_TABLE,
)

_YEARS_AT_ONCE = 2000  # over all the scenarios whose totals are held together


# What is counted: for each label, a member's criterion and horizon.
_Events = dict[tuple[str, int | None], tuple[str, int]]


@dataclass(frozen=True)
class _Group:
    name: str
    size: int  # all its populations, those with no fit included
    correlations: dict[str, Correlation] = field(default_factory=dict)  # by analysis
    countable: set[str] = field(default_factory=set)  # the members whose counts are of fish


@dataclass
class _Block:
    """One scenario's paths in one block, as the members are added."""

    failed: dict[tuple[str, int | None], Ints] = field(default_factory=dict)
    total: Floats | None = None

    def add(self, scenario: Scenario, events: _Events, spawners: Floats, countable: bool) -> None:
        met = {
            name: met_by_year(criterion, spawners[: scenario.years])
            for name, criterion in scenario.criteria.items()
        }
        each = {
            label: np.unpackbits(met[name][horizon - 1]).astype(np.int32)
            for label, (name, horizon) in events.items()
        }
        add_by_key(self.failed, each.items())
        if countable:
            ahead = spawners[-scenario.years :]
            if self.total is not None:  # it ends with the shortest projection
                ahead = self.total[: len(ahead)] + ahead[: len(self.total)]
            self.total = ahead


def _every_event(scenario: Scenario) -> _Events:
    return {
        (name, horizon): (name, horizon)
        for name, criterion in scenario.criteria.items()
        for horizon in criterion.horizons(scenario.years)
    }


def tabulate_joint(
    title: str, size: int, fits: Iterable[Fitted], headline: Headline
) -> ResultTables:
    """Tabulate a group's joint results. `size` includes its populations that have no fit."""
    by_analysis: dict[str, list[Fitted]] = defaultdict(list)
    leads: list[tuple[Selection, Member]] = []
    group, tables = _Group(title, size), ResultTables()
    for fitted in fits:
        population = fitted.assessment.population
        found = Leading.of(fitted.assessment, headline).selections
        leads += [
            (selection, _member(fitted, selection.analysis, selection.rrs))
            for selection in found[:1]
        ]
        if not population.index:  # an index is no number of fish, so it adds nothing to a total
            group.countable.add(population.name)
        for selection in found:
            if selection.analysis.sharing:
                ensembles = tuple(
                    ensemble
                    for ensemble in fitted.ensembles
                    if ensemble.analysis == selection.analysis.name
                )
                assessment = replace(fitted.assessment, analyses=(selection.analysis,))
                by_analysis[selection.analysis.name].append(
                    Fitted(assessment, ensembles, ResultTables())
                )
    leading = {selection.analysis.name for selection, _ in leads}
    for name, members in by_analysis.items():
        sharing = members[0].assessment.analyses[0].sharing
        assert sharing
        correlation = estimate([each.ensembles[0].one_step_residuals for each in members], sharing)
        group.correlations[name] = correlation
        lower, median, upper = correlation.quantiles([0.025, 0.5, 0.975])
        tables.add(
            GROUPS_TABLE,
            analysis=name,
            populations=len(members),
            correlation=median,
            lower=lower,
            upper=upper,
            source=correlation.source,
            years=correlation.years,
        )
        if name in leading or sharing.stated is not None:
            _analysis(group, members, tables)
    if any(selection.analysis.sharing for selection, _ in leads):
        _leading(group, leads, tables)
    return tables


def _member(fitted: Fitted, analysis: Analysis, rrs: float | None) -> Member:
    own, ensembles = fitted.assessment, list(fitted.ensembles_of(analysis, rrs).values())
    return Member(own.population.name, own.seed, analysis, ensembles)


def _leading(group: _Group, leads: list[tuple[Selection, Member]], tables: ResultTables) -> None:
    """Simulate jointly, each population under its own headline analysis and scenario.

    Analyses that cannot be projected jointly are left for the group's summary to add.
    """
    horizons = joint_horizons([selection for selection, _ in leads])
    members, events = [], dict[str, _Events]()
    for place, (selection, member) in enumerate(leads):
        if selection.analysis.sharing:
            members.append(replace(member, only=selection.scenario))
            events[member.name] = {
                ("", label): (selection.criterion_name, years[place])
                for label, years in horizons.items()
            }
    counts, totals = _simulate(group, members, [""], events)
    for (*_, horizon), paths in counts.items():
        tables.add(GROUP_LEADING_RISK_TABLE, horizon=horizon, **_at_least(paths, group.size))
    for histogram in totals.values():
        tables.add(GROUP_LEADING_SPAWNERS_TABLE, **_total(histogram, members, group.countable))


def _analysis(group: _Group, fits: list[Fitted], tables: ResultTables) -> None:
    by_rrs: dict[float | None, list[Member]] = defaultdict(list)
    for fitted in fits:
        [analysis] = fitted.assessment.analyses
        for rrs in analysis.rrs:
            by_rrs[rrs].append(_member(fitted, analysis, rrs))
    for rrs, members in by_rrs.items():
        scenarios = {s.name: s.years for member in members for s in member.analysis.scenarios}
        names, step = list(scenarios), _YEARS_AT_ONCE // max(scenarios.values())
        for first in range(0, len(names), step):
            some = names[first : first + step]
            counts, totals = _simulate(group, members, some)
            labels = {"analysis": analysis.name, "rrs": rrs}
            for (scenario, criterion, horizon), paths in counts.items():
                case = {"scenario": scenario, "criterion": criterion, "horizon": horizon}
                tables.add(GROUP_RISK_TABLE, **labels, **case, **_at_least(paths, group.size))
            for scenario, histogram in totals.items():
                total = _total(histogram, members, group.countable)
                tables.add(GROUP_SPAWNERS_TABLE, **labels, scenario=scenario, **total)


def _total(histogram: Histogram, members: Sequence[Member], countable: set[str]) -> dict[str, Any]:
    percentiles = histogram.percentiles()
    ahead = np.arange(len(percentiles["q50"])) + 1
    return {
        "year": max(member.last_year for member in members) + ahead,
        **percentiles,
        "years_ahead": ahead,
        "populations": sum(member.name in countable for member in members),
    }


def _simulate(
    group: _Group,
    members: Sequence[Member],
    scenarios: Sequence[str],
    events: Mapping[str, _Events] | None = None,
) -> tuple[dict[tuple[str, str, int | None], Ints], dict[str, Histogram]]:
    """Count the paths by how many members fail, and find the distribution of total spawners."""
    counts: dict[tuple[str, str, int | None], Ints] = {}
    totals: dict[str, Histogram] = {}
    blocks = blocks_for(members)
    for number in range(blocks):
        each = {name: _Block() for name in scenarios}
        paths = trajectories(group.name, members, group.correlations, scenarios, number, blocks)
        for member, name, fish in paths:
            scenario = member.scenario(name)
            own = events[member.name] if events else _every_event(scenario)
            each[name].add(scenario, own, fish, member.name in group.countable)
        found = {
            (name, *case): np.bincount(failed, minlength=len(members) + 1)
            for name, block in each.items()
            for case, failed in block.failed.items()
        }
        add_by_key(counts, found.items())
        add_by_key(
            totals, ((n, Histogram.of(b.total)) for n, b in each.items() if b.total is not None)
        )
    return counts, totals


def _at_least(paths: Ints, size: int) -> dict[str, Any]:
    """Tabulate P(at least k fail), where `paths[k]` counts the paths in which exactly k do."""
    members, count = paths.size - 1, int(paths.sum())
    probability = paths[::-1].cumsum()[::-1][1:] / count
    return {
        "populations": members,
        "at_least": np.arange(members) + 1,
        "probability": probability,
        "mc_se": np.sqrt(probability * (1 - probability) / count),
        "paths": count,
        "unknown": size - members,
    }
