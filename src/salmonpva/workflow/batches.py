"""Which populations share a job. Starting one costs about as much as a population's whole fit."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from salmonpva.base.digests import digest
from salmonpva.base.names import slug

SMALL_STUDY = 8  # populations, each of which is then a batch of its own
LARGEST_BATCH = 32  # on average
_SMALL_GROUP = 4


def batches_of(groups: Mapping[str, str]) -> dict[str, str]:
    """Each population's batch, given each one's group.

    A change redoes a whole batch, and whatever shares a fit with it, so batches follow groups. A
    large group is split, and small ones are pooled, by a digest of names. Adding a population
    therefore moves no other, until their number has doubled.
    """
    if len(groups) <= SMALL_STUDY:
        return {name: slug(name) for name in groups}
    members = defaultdict(list)
    for name, group in groups.items():
        members[group].append(name)
    batches, pooled = dict[str, str](), dict[str, str]()
    for group, names in members.items():
        if group and len(names) > _SMALL_GROUP:
            batches |= {name: f"{slug(group)}+{_part(name, names)}" for name in names}
        else:
            pooled |= {name: group or name for name in names}
    return batches | {name: f"mixed__+{_part(key, pooled)}" for name, key in pooled.items()}


def _part(key: str, among: Collection[str]) -> int:
    """Hash the key to one of 2ⁿ parts, using the fewest that keep batches small enough."""
    parts = 2 ** ((len(among) - 1) // LARGEST_BATCH).bit_length()
    return int(digest(key), 16) % parts + 1
