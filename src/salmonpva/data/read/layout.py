"""What a table's columns are, and how they are recognised among a file's headings."""

import fnmatch
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from typing import Literal, TypeAlias

from salmonpva.base.names import fold

# name: kept as written. label: text that may be a code for missing. fish: a count of 0 or more.
# fraction: from 0 to 1. rate: from 0 to below 1. share: of a row's total. number: any.
Kind: TypeAlias = Literal["name", "label", "year", "fish", "fraction", "rate", "share", "number"]

_PERCENT = re.compile(r"%|(?<![a-z])(percent(age)?|pct)(?![a-z])", re.IGNORECASE)
_PLAIN_UNIT = re.compile(
    r"[(\[](fish|n|no\.?|#|counts?|number|proportion|fraction)[)\]]", re.IGNORECASE
)


@dataclass(frozen=True)
class Column:
    kind: Kind
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    name: str
    columns: dict[str, Column]
    required: tuple[tuple[str, ...], ...]  # at least one column of each tuple; * is a wildcard
    # Maps the positions of a family of columns, such as the ages, to our names for them.
    family: Callable[[list[str]], dict[int, str]] | None = None
    _: KW_ONLY
    family_kind: Kind = "share"
    suspect: str = ""  # matches an ignored heading that may belong to the family
    quiet: bool = False  # other columns are expected, so ignoring them needs no note
    values: str = ""  # what the cells hold, where the columns are populations or years
    long: str = ""  # the column of fish numbers, when the table has a row for each age

    def kind(self, column: str) -> Kind:
        return self.columns[column].kind if column in self.columns else self.family_kind


@dataclass
class Header:
    headings: list[str]
    places: dict[str, int] = field(default_factory=dict)
    rivals: dict[str, list[str]] = field(default_factory=dict)  # several headings for one column
    missing: list[tuple[str, ...]] = field(default_factory=list)
    more: dict[str, list[int]] = field(default_factory=dict)  # further columns to add or join

    @property
    def used(self) -> set[int]:
        return {*self.places.values(), *(place for more in self.more.values() for place in more)}

    def in_percent(self, place: int) -> bool:
        return bool(_PERCENT.search(self.headings[place]))


@lru_cache(maxsize=4096)  # every row that might be the header is tried against every alias
def key(heading: str) -> str:
    """A heading without its case, spacing, punctuation or plain unit."""
    return re.sub(r"[\W_]", "", fold(_PLAIN_UNIT.sub("", heading)))


def match(
    headings: list[str],
    layout: Layout,
    mapped: Mapping[str, str | list[str]],
    ignore: Collection[str] = (),
) -> Header:
    """Match headings to columns: first by the user's mapping, then by name, then by alias."""
    each = {
        name: [fold(h) for h in ([own] if isinstance(own, str) else own)]
        for name, own in mapped.items()
    }
    ours = {theirs: "" for own in [*each.values(), map(fold, ignore)] for theirs in own}
    ours |= {own[0]: name for name, own in each.items()}
    names = [ours.get(fold(heading), heading) for heading in headings]
    by_user = {place for place, heading in enumerate(headings) if fold(heading) in ours}
    header = Header(headings)

    def claim(name: str, places: list[int]) -> None:
        if places:
            header.places[name] = places[0]
        if len(places) > 1:
            header.rivals[name] = [headings[place] for place in places]

    for name, column in layout.columns.items():
        spelt = [_spellings(heading, column.kind) for heading in names]
        free = [p for p in range(len(names)) if (p in by_user) == (name in mapped)]
        exact = [p for p in free if key(name) in spelt[p]]
        aliases = set(map(key, column.aliases))
        claim(name, exact or [p for p in free if spelt[p] & aliases])
    if layout.family:
        members = layout.family(names)
        for name in dict.fromkeys(members.values()):
            claim(name, [place for place, member in members.items() if member == name])
    if any(name.startswith("age_") for name in header.places) and layout.long:
        header.places.pop("age", None)
        header.places.pop("fish", None)
    folded = list(map(fold, headings))
    for name in (name for name in header.places if len(each.get(name, ())) > 1):
        header.more[name] = [folded.index(theirs) for theirs in each[name][1:] if theirs in folded]
    header.missing = [
        options
        for options in layout.required
        if not any(
            fnmatch.filter(header.places, option) or option in header.places for option in options
        )
    ]
    return header


def _spellings(heading: str, kind: Kind) -> set[str]:
    """The keys that a heading may stand for. 'wild %' is a fraction, where 'wild' is a count."""
    if kind in ("fish", "fraction", "rate") and _PERCENT.search(heading):
        bare = key(_PERCENT.sub("", heading))
        return set() if kind == "fish" else {bare, f"percent{bare}"}
    return {key(heading)}
