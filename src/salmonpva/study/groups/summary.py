"""The summarising stage for one group: everything that its report will show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from salmonpva.base.tables import ResultTables
from salmonpva.engine.risk.present import already_below
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import GROUP_LEADING_RISK_TABLE, RISK_TABLE, RUNS_TABLE
from salmonpva.status.side_by_side import tabulate_side_by_side
from salmonpva.status.tables import SMOOTHED_TABLE, SMOOTHER_TABLE
from salmonpva.study.groups.group import Group, RecoveryRule
from salmonpva.study.groups.leading_risk import tabulate_leading_risk
from salmonpva.study.groups.recovery import standing, tabulate_recovery
from salmonpva.study.groups.tables import GROUP_POPULATIONS_TABLE

_SHOWN = (RUNS_TABLE, SMOOTHED_TABLE, SMOOTHER_TABLE, RISK_TABLE)


@dataclass(frozen=True)
class GroupSummary:
    group: Group
    rules: tuple[RecoveryRule, ...]
    tables: ResultTables
    members: tuple[Summary, ...]  # with only the tables that a group's report shows


def summarise_group(
    group: Group,
    rules: Sequence[RecoveryRule],
    joint: ResultTables,
    summaries: Iterable[Summary],
) -> GroupSummary:
    tables, members, standings = ResultTables(), [], {}
    tables.extend(joint)
    for summary in summaries:
        name, own = summary.assessment.population.name, summary.tables
        standings[name] = [standing(summary, rule) for rule in rules]
        shown = ResultTables({schema.path: own[schema] for schema in _SHOWN}, own.notes)
        members.append(replace(summary, tables=shown))
        _leading_risk(summary, group.subgroups[name], tables)
    for name, why in group.absent.items():
        tables.add(
            GROUP_POPULATIONS_TABLE, subgroup=group.subgroups[name], population=name, note=why
        )
    tables.frames.pop(GROUP_LEADING_RISK_TABLE.path, None)  # it is revised next
    tabulate_leading_risk(len(group.subgroups), joint, members, tables)
    tabulate_recovery(group, rules, standings, tables)
    tabulate_side_by_side(members, tables)
    return GroupSummary(group, tuple(rules), tables, tuple(members))


def _leading_risk(summary: Summary, subgroup: str, tables: ResultTables) -> None:
    population = summary.assessment.population
    found: dict[str, object] = {"note": "no analysis could project it"}
    if lead := summary.leading.first:
        row = lead.risk(summary.tables)
        notes = {
            "already below the threshold": already_below(population, lead.criterion),
            "zeros left out": lead.analysis.basis.drops_zeros,
            "on total spawners": lead.analysis.basis.on_total,
        }
        found = {name: row[name] for name in ("analysis", "horizon", "probability", "category")}
        found["note"] = "; ".join(note for note, holds in notes.items() if holds)
    tables.add(GROUP_POPULATIONS_TABLE, subgroup=subgroup, population=population.name, **found)
