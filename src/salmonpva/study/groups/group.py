"""Who belongs to each group, and the rules that it is judged by."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from salmonpva.base.names import fold, spelt_once
from salmonpva.data.population import Population


@dataclass(frozen=True)
class RecoveryRule:
    risk: float
    share: float | None
    at_least: int | None
    each: str  # "group" or "subgroup"
    horizon: int


@dataclass(frozen=True)
class Group:
    name: str
    subgroups: dict[str, str]  # each population's subgroup, by the population's name
    absent: dict[str, str]  # the reason, for each population that is not assessed

    @property
    def assessed(self) -> list[str]:
        return [name for name in self.subgroups if name not in self.absent]


def groups_of(
    everyone: Sequence[Population], assessed: Collection[str], faulty: Collection[str]
) -> dict[str, Group]:
    """Return the groups with an assessed population, by name. `faulty` has `fold`ed names."""
    members = defaultdict(list)
    for population in everyone:
        members[population.group].append(population)
    groups = {}
    for name, own in sorted(members.items()):
        spelling = spelt_once(each.subgroup for each in own)
        absent = {
            each.name: "its data have errors" if fold(each.name) in faulty else "it is not selected"
            for each in own
            if each.name not in assessed
        }
        if name and len(absent) < len(own):
            groups[name] = Group(name, {p.name: spelling[fold(p.subgroup)] for p in own}, absent)
    return groups
