"""Whether a group meets its recovery rules, and which populations stand in the way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.risk.present import already_below
from salmonpva.engine.summary import Summary
from salmonpva.study.groups.group import Group, RecoveryRule
from salmonpva.study.groups.tables import RECOVERY_POPULATIONS_TABLE, RECOVERY_TABLE

MET, NOT_MET, UNKNOWN = "met", "not met", "unknown"


@dataclass(frozen=True)
class Standing:
    """Whether one population meets one recovery rule."""

    result: str
    probability: float | None = None
    note: str = ""


def standing(summary: Summary, rule: RecoveryRule) -> Standing:
    if not (lead := summary.leading.first):
        return Standing(UNKNOWN, note="no analysis could project it")
    risk = lead.risk_by(rule.horizon, summary.tables)
    if already_below(summary.assessment.population, lead.criterion):
        return Standing(NOT_MET, risk, "it is already below the threshold")
    if risk is None:
        return Standing(UNKNOWN, note=f"it has no risk over {rule.horizon} years")
    if risk >= rule.risk:
        return Standing(NOT_MET, risk)
    if lead.analysis.basis.drops_zeros:
        return Standing(UNKNOWN, risk, "its risk leaves out its counts of zero")
    return Standing(MET, risk)


def needed(rule: RecoveryRule, populations: int) -> int:
    """Return how many populations must meet the rule, capped at the number that there are."""
    by_share = math.ceil((rule.share or 0) * populations - 1e-9)
    return min(max(by_share, rule.at_least or 0), populations)


def overall(results: Sequence[str]) -> str:
    return next((result for result in (NOT_MET, UNKNOWN) if result in results), MET)


def tabulate_recovery(
    group: Group,
    rules: Sequence[RecoveryRule],
    found: dict[str, list[Standing]],
    tables: ResultTables,
) -> None:
    """`found` has each assessed population's standing under each rule."""
    parts: list[Row] = []
    for place, rule in enumerate(rules):
        by_subgroup: dict[str, dict[str, str]] = {}
        for name, subgroup in group.subgroups.items():
            own = (
                found[name][place] if name in found else Standing(UNKNOWN, None, group.absent[name])
            )
            subgroup = subgroup if rule.each == "subgroup" else ""
            by_subgroup.setdefault(subgroup, {})[name] = own.result
            labels = {"rule": place + 1, "subgroup": subgroup, "population": name}
            tables.add(RECOVERY_POPULATIONS_TABLE, **labels, **vars(own))
        for subgroup, results in sorted(by_subgroup.items()):
            need, every = needed(rule, len(results)), list(results.values())
            meeting, unknown = every.count(MET), every.count(UNKNOWN)
            result = MET if meeting >= need else UNKNOWN if meeting + unknown >= need else NOT_MET
            in_the_way = [name for name, own in results.items() if MET not in (own, result)]
            parts.append(
                {"rule": place + 1, "subgroup": subgroup, "populations": len(results)}
                | {"needed": need, "meeting": meeting, "unknown": unknown, "result": result}
                | {"in_the_way": "; ".join(in_the_way), "risk": rule.risk, "horizon": rule.horizon}
            )
    whole = overall([part["result"] for part in parts])
    for part in parts:
        tables.add(RECOVERY_TABLE, **part, group_result=whole)
