"""Find a table's header among a file's sheets and rows, or explain why there is none."""

import re
from itertools import islice

from salmonpva.base import limits
from salmonpva.base.faults import Fault, InputError, refuse
from salmonpva.base.names import fold, listed, suggest
from salmonpva.data.read import cells
from salmonpva.data.read.cells import HEADER_WITHIN, Sheet
from salmonpva.data.read.layout import Header, Layout, key, match
from salmonpva.data.read.years import is_year
from salmonpva.data.settings import Source


def find_header(sheets: list[Sheet], source: Source, layout: Layout) -> tuple[Sheet, int, Header]:
    found, closest = [], None
    for sheet in sheets:
        try:
            for row, line in islice(sheet.lines(), HEADER_WITHIN):
                if len(line) > limits.COLUMNS and any(line[limits.COLUMNS :]):
                    problem = f"it has more than {limits.COLUMNS:,} columns, which is the limit"
                    raise refuse(problem, "Keep only those that the study needs.", source.file, row)
                headings = [cells.text_of(cell) for cell in line[: limits.COLUMNS]]
                header = match(headings, layout, source.columns, source.ignore)
                # A row of small counts can pass for ages, so named columns and words count first.
                words = sum(any(map(str.isalpha, heading)) for heading in headings)
                named = len(header.places.keys() & layout.columns)
                score = (named, words, sum(map(bool, headings)))
                if closest is None or score > closest[0]:
                    closest = (score, row, header)
                if not header.missing:
                    found.append((sheet, row, header))
                    break
        except InputError:
            if sheet is sheets[0]:  # a wrong delimiter may make nonsense of the quotes
                raise
    found = [choice for choice in found if not choice[0].hidden] or found
    if len(found) > 1 and not found[0][0].delimiter:
        by_name = [choice for choice in found if key(choice[0].name) == key(layout.name)]
        if not by_name:
            choices = listed(f"'{sheet.name}'" for sheet, _, _ in found)
            fix = "Name one in the config, as {file: ..., sheet: ...}."
            raise refuse(f"the sheets {choices} could each be this table", fix, source.file)
        found = by_name
    if found:
        return max(found, key=lambda choice: len(choice[2].places))
    if source.across and closest is None:
        wanted = "years" if source.across == "year" else "'year' and the populations"
        fix = "Check 'across', or name the years' column with columns: {year: its heading}."
        raise refuse(f"no row has {wanted} as its headings", fix, source.file)
    if closest is None or not any(closest[2].headings):
        raise refuse("it is empty", "Add a header and the data.", source.file)
    _, row, header = closest
    seen = ", ".join(filter(None, header.headings))[:200]
    raise InputError(
        Fault(
            f"there is no column {listed((repr(o.replace('*', 'N')) for o in options), 'or')}"
            f" among: {seen}",
            _fix(options, header, layout),
            source.file,
            (row,),
        )
        for options in header.missing[: 1 if sum(map(is_year, header.headings)) > 2 else None]
    )


def _fix(options: tuple[str, ...], header: Header, layout: Layout) -> str:
    spare = [h for place, h in enumerate(header.headings) if h and place not in header.used]
    if sum(map(is_year, header.headings)) > 2:
        return "It has a column for each year, so add 'across: year' to this table in the config."
    if options == ("year",) and layout.name == "ages" and any("brood" in fold(h) for h in spare):
        return (
            "Ages go by return year. If these are each brood's recruits, name the file as"
            " data.broods."
        )
    if options[0] == "age_*":
        spare = [heading for heading in spare if "total" not in fold(heading)] or ["its heading"]
        pairs = ", ".join(f"age_N: {heading}" for heading in spare[:4])
        return (
            "Give the age columns' total ages in the config, in place of each N: columns:"
            f" {{{pairs}}}."
        )
    likely = [h for h in spare if re.search(_LIKE.get(options[-1], "(?!)"), h, re.IGNORECASE)]
    name = options[-1] if likely else options[0]
    fix = (
        f"Add it, rename one, or map one in the config with columns: {{{name}:"
        f" {[*likely, 'its heading'][0]}}}."
    )
    return fix + " If each column is a population, add 'across: population'." * (
        layout.values in options and len(spare) > 1
    )


_LIKE = {"year": "year|season|date", "spawners": "spawn|escap|estimate|count|abund|adult"}


def check_header(header: Header, row: int, source: Source, layout: Layout) -> None:
    faults, present = [], set(map(fold, header.headings))
    for name, rivals in header.rivals.items():
        problem = f"the columns {listed(map(repr, rivals))} could each be '{name}'"
        fix = f"Choose with columns: {{{name}: {rivals[0]}}} in the config, or rename one."
        faults.append((problem, fix))
    used = {fold(header.headings[place]) for place in header.used}
    for name in source.columns:
        for theirs in source.headings(name):
            if fold(theirs) not in present:
                problem = f"there is no column '{theirs}' for '{name}'"
                faults.append((problem, suggest(theirs, header.headings)))
            elif fold(theirs) not in used and not layout.quiet:
                problem = f"'{name}' is not a column of this table"
                faults.append((problem, suggest(name, layout.columns)))
        if name in header.more and layout.kind(name) not in ("name", "label", "fish", "share"):
            faults.append((f"several columns cannot be added to give '{name}'", "Name one."))
    ignored = [] if source.across else source.ignore
    for setting, named in (("where", source.where), ("ignore", ignored)):
        faults += [
            (f"'{setting}' names no column '{theirs}'", suggest(theirs, header.headings))
            for theirs in named
            if fold(theirs) not in present
        ]
    if faults:
        raise InputError(Fault(problem, fix, source.file, (row,)) for problem, fix in faults)
