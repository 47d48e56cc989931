"""Users' names: how they are matched, suggested, listed and made into file names."""

import difflib
import hashlib
import re
import unicodedata
from collections.abc import Iterable

FORMULA = re.compile(r"'*[=+\-@\t\r]")  # text that a spreadsheet would run, perhaps guarded

# Names used as file stems unhashed. One form has no `_` and the other no space, so none collide.
_PLAIN = re.compile(
    r"(?=.*[A-Z])[A-Za-z0-9][A-Za-z0-9-]*( [A-Za-z0-9-]+)*|[a-z0-9]+([_-][a-z0-9]+)*"
)
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_LONGEST_STEM = 100


def fold(name: str) -> str:
    """The form in which names are compared: without case or spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def nearest(name: str, known: Iterable[str], cutoff: float = 0.0) -> str | None:
    spellings = {fold(other): other for other in sorted(known)}
    close = difflib.get_close_matches(fold(name), spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


def suggest(name: str, known: Iterable[str]) -> str:
    close = nearest(name, known)
    return "There are none to choose from." if close is None else f"Did you mean '{close}'?"


def slug(name: str) -> str:
    """A file stem that is safe everywhere, depends on this name alone, and fits no other name."""
    if (
        _PLAIN.fullmatch(name)
        and len(name) <= _LONGEST_STEM
        and not _WINDOWS_DEVICE.fullmatch(name)
    ):
        return name.replace(" ", "_")
    unaccented = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    stem = "_".join(re.findall(r"[A-Za-z0-9]+", unaccented))[:_LONGEST_STEM] or "name"
    # A plain name never gives two underscores in a row.
    return f"{stem}__{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def year_ranges(years: Iterable[int]) -> str:
    """Years in short form, such as '1990–1993, 1997'."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(f"{first}–{last}" if last > first else f"{first}" for first, last in runs)


def listed(items: Iterable[str], joint: str = "and") -> str:
    *others, last = list(items) or [""]
    return f"{', '.join(others)} {joint} {last}" if others else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def spelt_once(names: Iterable[str]) -> dict[str, str]:
    return {fold(name): name for name in sorted(set(names), key=tidiest, reverse=True)}


def tidiest(name: str) -> tuple[bool, int, str]:
    return name.isupper() or name.islower(), -len(name), name
