"""The gathering stage for one group: everything that its report will show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from salmonpva.base.tables import Tables
from salmonpva.engine.analysis import Summary
from salmonpva.engine.headline import Headline, cases
from salmonpva.engine.risk.present import already_below
from salmonpva.status.side_by_side import tabulate_side_by_side
from salmonpva.study.groups.group import Group, RecoveryRule
from salmonpva.study.groups.leading_risk import tabulate_leading_risk
from salmonpva.study.groups.recovery import standing, tabulate_recovery

_SHOWN = ("runs", "smoothed", "smoother", "risk", "notes")


@dataclass(frozen=True)
class GroupSummary:
    group: Group
    rules: tuple[RecoveryRule, ...]
    tables: Tables
    members: tuple[Summary, ...]  # with only the tables that a group's report shows


def summarise_group(
    group: Group,
    rules: Sequence[RecoveryRule],
    joint: Tables,
    summaries: Iterable[Summary],
    headline: Headline,
) -> GroupSummary:
    tables, members, standings = Tables(), [], {}
    tables.extend(joint)
    for summary in summaries:
        name, parts = summary.assessment.population.name, summary.tables.parts
        standings[name] = [standing(summary, headline, rule) for rule in rules]
        members.append(Summary(summary.assessment, Tables({n: parts.get(n, []) for n in _SHOWN})))
        _leading_risk(summary, group.subgroups[name], headline, tables)
    for name, why in group.absent.items():
        tables.add("group_populations", subgroup=group.subgroups[name], population=name, note=why)
    tables.parts.pop("group_leading_risk", None)
    tabulate_leading_risk(len(group.subgroups), joint, members, headline, tables)
    tabulate_recovery(group, rules, standings, tables)
    tabulate_side_by_side(members, tables)
    return GroupSummary(group, tuple(rules), tables, tuple(members))


def _leading_risk(summary: Summary, subgroup: str, headline: Headline, tables: Tables) -> None:
    population = summary.assessment.population
    found: dict[str, object] = {"note": "no analysis could project it"}
    for lead in cases(summary.assessment, headline)[:1]:
        row = lead.risk(summary.tables)
        notes = {
            "already below the threshold": already_below(population, lead.criterion),
            "zeros left out": lead.analysis.basis.drops_zeros,
            "on total spawners": lead.analysis.basis.on_total,
        }
        found = {name: row[name] for name in ("analysis", "horizon", "probability", "category")}
        found["note"] = "; ".join(note for note, holds in notes.items() if holds)
    tables.add("group_populations", subgroup=subgroup, population=population.name, **found)
