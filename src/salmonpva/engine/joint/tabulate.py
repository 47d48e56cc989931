"""The joint stage for one group: its correlations, its joint risks and its total spawners."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.tables import Tables
from salmonpva.engine.analysis import Fitted, Scenario
from salmonpva.engine.headline import Headline, cases
from salmonpva.engine.joint.correlation import Correlation, estimate
from salmonpva.engine.joint.futures import Member, blocks_for, futures
from salmonpva.engine.paths.criteria import met_by_year
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.tally import add_by_key

_YEARS_AT_ONCE = 2000  # over all the scenarios whose totals are held together


@dataclass
class _Block:
    """One scenario's paths in one block, as the members are added."""

    failed: dict[tuple[str, int], Ints] = field(default_factory=dict)  # by criterion and horizon
    total: Floats | None = None

    def add(self, scenario: Scenario, spawners: Floats, countable: bool) -> None:
        for name, criterion in scenario.criteria.items():
            met = met_by_year(criterion, spawners[: scenario.years])
            each = {
                (name, horizon): np.unpackbits(met[horizon - 1]).astype(np.int32)
                for horizon in criterion.horizons(scenario.years)
            }
            add_by_key(self.failed, each.items())
        if countable:
            ahead = spawners[-scenario.years :]
            self.total = ahead if self.total is None else self.total + ahead


def tabulate_joint(group: str, size: int, fits: Iterable[Fitted], headline: Headline) -> Tables:
    """`size` counts all the group's populations, those with no fit included."""
    by_analysis: dict[str, list[Fitted]] = defaultdict(list)
    leading, tables = set(), Tables()
    for fitted in fits:
        found = cases(fitted.assessment, headline)
        leading |= {case.analysis.name for case in found[:1]}
        for case in found:
            if case.analysis.sharing:
                runs = tuple(run for run in fitted.runs if run.analysis == case.analysis.name)
                assessment = replace(fitted.assessment, analyses=(case.analysis,))
                by_analysis[case.analysis.name].append(Fitted(assessment, runs, Tables()))
    for name, members in by_analysis.items():
        sharing = members[0].assessment.analyses[0].sharing
        assert sharing
        correlation = estimate([each.runs[0].surprises for each in members], sharing)
        lower, median, upper = correlation.quantiles([0.025, 0.5, 0.975])
        tables.add(
            "groups",
            analysis=name,
            populations=len(members),
            correlation=median,
            lower=lower,
            upper=upper,
            source=correlation.source,
            years=correlation.years,
        )
        if name in leading or sharing.stated is not None:
            _analysis(group, size, members, correlation, tables)
    return tables


def _analysis(
    group: str, size: int, fits: list[Fitted], correlation: Correlation, tables: Tables
) -> None:
    by_rrs: dict[float | None, list[Member]] = defaultdict(list)
    for fitted in fits:
        own, [analysis] = fitted.assessment, fitted.assessment.analyses
        for rrs in analysis.rrs:
            runs = list(fitted.runs_of(analysis, rrs).values())
            by_rrs[rrs].append(Member(own.population.name, own.seed, analysis, runs))
    # An index is no number of fish, so it adds nothing to a total.
    countable = {f.assessment.population.name for f in fits if not f.assessment.population.index}
    for rrs, members in by_rrs.items():
        scenarios = {s.name: s.years for member in members for s in member.analysis.scenarios}
        names, step = list(scenarios), _YEARS_AT_ONCE // max(scenarios.values())
        for first in range(0, len(names), step):
            some = names[first : first + step]
            counts, totals = _simulate(group, members, correlation, some, countable)
            labels = {"analysis": analysis.name, "rrs": rrs}
            for (scenario, criterion, horizon), paths in counts.items():
                case = {"scenario": scenario, "criterion": criterion, "horizon": horizon}
                tables.add("group_risk", **labels, **case, **_at_least(paths, size))
            for scenario, histogram in totals.items():
                ahead = np.arange(scenarios[scenario]) + 1
                tables.add(
                    "group_spawners",
                    **labels,
                    scenario=scenario,
                    year=max(member.last_year for member in members) + ahead,
                    **histogram.percentiles(),
                    years_ahead=ahead,
                    populations=sum(member.name in countable for member in members),
                )


def _simulate(
    group: str,
    members: Sequence[Member],
    correlation: Correlation,
    scenarios: Sequence[str],
    countable: set[str],
) -> tuple[dict[tuple[str, str, int], Ints], dict[str, Histogram]]:
    """The paths in which each number of members fail, and the distribution of their total."""
    counts: dict[tuple[str, str, int], Ints] = {}
    totals: dict[str, Histogram] = {}
    blocks = blocks_for(members)
    for number in range(blocks):
        each = {name: _Block() for name in scenarios}
        for member, name, fish in futures(group, members, correlation, scenarios, number, blocks):
            each[name].add(member.scenario(name), fish, member.name in countable)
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
    """`paths` has an entry for each number that fail, from none to all."""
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
