"""Look at a file that no config describes yet, and work out how to read it."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from salmonpva.base.faults import InputError
from salmonpva.base.names import fold, listed
from salmonpva.data.check import layouts
from salmonpva.data.check.unused import HATCHERY, NATURAL, PLACES, parts_of
from salmonpva.data.read.cells import HEADER_WITHIN, Sheet, is_missing, loose_number, text_of
from salmonpva.data.read.layout import Layout, match
from salmonpva.data.read.sheets import open_sheets
from salmonpva.data.read.table import read_table
from salmonpva.data.read.years import is_year
from salmonpva.data.settings import Source

_WATERS = r"\b(river|creek|brook|lake|fork|burn|stream|bay|cr|ck|r)\b"
_COUNTS = ("spawn|escap", "estimate|abund|count|adult|number")
_PARTS = r"reach|section|site|segment|\bage\b|\bsex\b|area"
_SEA_AGES = r"\dsw|msw|grilse"
_CODES = {-999.0, -9999.0, -989898.0}


@dataclass
class Reading:
    role: str  # a key of `data`, or "" if none fits
    keys: dict[str, Any] = field(default_factory=dict)  # the settings of its `Source`
    taken: dict[str, str] = field(default_factory=dict)  # what each heading was taken for
    doubts: list[str] = field(default_factory=list)


def survey(file: str) -> list[Reading]:
    """Guess how to read each sheet of the file that holds a table."""
    sheets = open_sheets(Source(file=file), lambda remark: None)
    grids = [(sheet, grid) for sheet in sheets if not sheet.hidden and (grid := _columns(sheet))]
    if sheets[0].delimiter:
        grids = sorted(grids, key=lambda each: -len(each[1]))[:1]
    readings = []
    for sheet, columns in grids:
        reading = _Guess(columns, f"{file} {sheet.name}").reading()
        if len(sheets) > 1 and sheet.name:
            reading.keys = {"sheet": sheet.name} | reading.keys
        readings.append(_tried(reading, file))
    return readings or [Reading("", doubts=["No table with years was found in it."])]


def _tried(reading: Reading, file: str) -> Reading:
    if reading.role:
        source = Source.model_validate({"file": file} | reading.keys)
        try:
            table = read_table(source, layouts.BY_ROLE[reading.role])
        except InputError as error:
            reading.doubts += [
                f"{fault.problem[0].upper()}{fault.problem[1:]}. {fault.fix}"
                for fault in error.faults[:3]
            ]
            return reading
        if not source.across:
            named = {
                " + ".join(source.headings(n)) or heading: n
                for n, heading in table.headings.items()
            }
            reading.taken = named | dict.fromkeys(
                (h for h in table.unused if h not in source.where), "not used"
            )
    return reading


def _columns(sheet: Sheet) -> dict[str, list[str]]:
    """Return cells by heading. The header is the fullest row above the first row with a year."""
    try:
        lines = [list(map(text_of, line)) for _, line in islice(sheet.lines(), 50_000)]
    except InputError:
        return {}
    top = lines[:HEADER_WITHIN]
    dated = (
        n for n, line in enumerate(top) if sum(map(bool, line)) > 1 and any(map(is_year, line))
    )
    first = next(dated, None)
    if first is None:
        return {}
    years = [int(cell) for cell in top[first] if cell.isdigit() and is_year(cell)]
    steps = np.diff(years).tolist()
    years_are_headings = len(years) > 2 and len(set(steps)) <= 2 and abs(steps[0]) <= 2
    if not years_are_headings:
        first = max(range(first), key=lambda n: (sum(map(bool, top[n])), n), default=first)
    body = [line for line in lines[first + 1 :] if sum(map(bool, line)) > 1]
    return {
        h: [line[p] if p < len(line) else "" for line in body]
        for p, h in enumerate(lines[first])
        if h
    }


def _like(pattern: str, headings: Any) -> list[str]:
    return [h for h in headings if re.search(pattern, h.replace("_", " "), re.IGNORECASE)]


class _Guess:
    def __init__(self, columns: dict[str, list[str]], name: str) -> None:
        self.columns, self.found = columns, Reading("")
        self.name = name.rpartition("/")[2]  # of the file and sheet, without its folders
        self.numbers = {
            heading: values
            for heading, cells in columns.items()
            for values in [np.array(list(map(loose_number, cells)))]
            if np.isfinite(values).sum() > 0.7 * sum(not is_missing(cell) for cell in cells)
        }
        self.mapped: dict[str, Any] = {}

    def _places(self, layout: Layout) -> dict[str, str]:
        headings = list(self.columns)
        header = match(headings, layout, self.mapped, self.found.keys.get("ignore", []))
        return {name: headings[place] for name, place in header.places.items()}

    def reading(self) -> Reading:
        found, headings = self.found, list(self.columns)
        if not match(headings, layouts.NOAA, {}).missing:
            return Reading("noaa")
        if sum(map(is_year, headings)) > 2:
            found.role = "harvest" if _like("harvest|exploit", [self.name]) else "escapement"
            found.keys["across"] = "year"
            found.taken["each year's column"] = layouts.BY_ROLE[found.role].values
            self._population([h for h in headings if not is_year(h)][:1])
        elif year := self._year():
            self.numbers.pop(year, None)
            self._role(year)
        if codes := _CODES & {x for values in self.numbers.values() for x in values.tolist()}:
            found.keys["missing"] = sorted(map(int, codes))
        if self.mapped:
            found.keys["columns"] = self.mapped
        return found

    def _year(self) -> str | None:
        if "year" in (places := self._places(layouts.ESCAPEMENT)):
            return places["year"]
        dated = [
            h
            for h, cells in self.columns.items()
            if cells and np.mean(list(map(is_year, cells))) > 0.8
        ]
        if not (year := [*_like("year|yr|season", dated), *dated, None][0]):
            self.found.doubts.append("No column holds years.")
            return None
        self.mapped["year"] = year
        return year

    def _role(self, year: str) -> None:
        found = self.found
        if errors := _like(r"\d", _like(layouts.ERROR_WORDS, self.numbers)):
            found.keys["ignore"] = errors
        counts, broods, ages = map(self._places, (layouts.ESCAPEMENT, layouts.BROODS, layouts.AGES))
        aged = any(name.startswith("age") for name in ages | broods)
        counted = [name for name in ("spawners", "natural") if name in counts]
        if {"spawners", "natural"} & broods.keys() and (
            _like("recruit", self.columns)
            or ("brood" in fold(year) and (aged or "recruits" in broods))
        ):
            found.role = "broods"
            if not aged:
                found.doubts.append(
                    "It has no ages, so curves are fitted but not projected. To project them, add"
                    " data.ages, or an analysis that states 'ages'."
                )
        elif aged and (not counted or fold(counts[counted[0]]) == "total"):
            found.role = "ages"
        elif not counted and {"rate", "catch"} & self._places(layouts.HARVEST).keys():
            found.role = "harvest"
        elif not counted and _like(_SEA_AGES, self.numbers) and "age" in fold(self.name):
            found.doubts.append(
                "If these are ages, name it as data.ages, with each one's total age: columns:"
                f" {{age_N: {next(iter(self.numbers))}}}."
            )
            return
        else:
            found.role = "escapement"
            if self._spawners(counts[counted[0]] if counted else None):
                return
            if aged:
                found.doubts.append(
                    "It has ages too. If they are by return year, name it as data.ages as well."
                )
        self._rows(year)

    def _spawners(self, total: str | None) -> bool:
        """Choose the columns that hold spawners. Return True if each column is a population."""
        found, used = self.found, set(self._places(layouts.ESCAPEMENT).values())
        spare = {h: values for h, values in self.numbers.items() if h not in used}
        parts = parts_of(self.numbers[total], spare) if total in self.numbers else []
        errors = _like(layouts.ERROR_WORDS, spare)
        likely = [h for pattern in _COUNTS for h in _like(pattern, spare) if h not in errors]
        sea_ages = _like(_SEA_AGES, spare)
        waters = len(_like(_WATERS, parts or spare)) > len(parts or spare) / 2
        if waters or not (total or likely or sea_ages or len(spare) < 2):
            found.keys["across"] = "population"
            found.taken |= dict.fromkeys(parts or spare, "a population")
            found.doubts += [
                "Are these columns populations? If not, replace 'across' by 'columns'."
            ] * (not waters)
            return True
        if total is None and len(sea_ages) > 1:
            self.mapped["spawners"] = sea_ages
        elif total is None and spare:
            self.mapped["spawners"] = chosen = [*likely, *spare][0]
            if others := [h for h in spare if h != chosen]:
                found.doubts.append(
                    f"Are the spawners in '{chosen}', and not in"
                    f" {listed(map(repr, others[:8]), 'or')}?"
                )
        if origins := _like(f"{NATURAL}|{HATCHERY}", spare):
            found.doubts.append(
                f"Does {listed(map(repr, origins), 'or')} give the origin? If so, map it to"
                " natural, hatchery, fraction_natural or phos."
            )
        elif parts:
            pairs = ", ".join(f"age_N: {part}" for part in parts)
            found.doubts.append(
                f"{listed(parts)} add up to '{total}'. If they are populations, add 'across:"
                " population'. If they are ages, name the file as data.ages too, with columns:"
                f" {{{pairs}}}."
            )
        return False

    def _population(self, otherwise: list[str]) -> list[str]:
        texts = [h for h in self.columns if h not in self.numbers and not is_year(h)]
        own = self._places(layouts.ESCAPEMENT).get("population")
        names = [own] if own else _like(PLACES, texts)[:1] or otherwise
        timings = _like(r"^run\b|timing|\brace\b", texts)
        names += [h for h in timings if h not in names and len(set(self.columns[h])) > 1]
        if names != [own] and names:
            self.mapped["population"] = names if len(names) > 1 else names[0]
        return names

    def _rows(self, year: str) -> None:
        """Work out what distinguishes the rows of one year, and how to choose or add them."""
        found, layout = self.found, layouts.BY_ROLE[self.found.role]
        names = [year, *self._population([])]
        names += [h for n, h in self._places(layout).items() if n in ("species", "fishery", "age")]
        kept = list(range(len(self.columns[year])))

        def repeats(*more: str) -> bool:
            distinct = {tuple(fold(self.columns[h][n]) for h in (*names, *more)) for n in kept}
            return len(distinct) < len(kept)

        for heading in _like(r"prefer|best|final|includ|\buse", self.columns) if repeats() else ():
            yes = [c for c in set(self.columns[heading]) if fold(c) in ("y", "yes", "true", "1")]
            if yes:
                found.keys["where"], found.taken[heading] = {heading: yes[0]}, "chooses the rows"
                kept = [n for n in kept if self.columns[heading][n] == yes[0]]
        if repeats() and "age" not in self._places(layout):
            apart = [h for h in self.columns if h not in names and not repeats(h)]
            if parts := _like(_PARTS, apart):
                found.keys["add_rows"] = True
                found.doubts.append(
                    f"A year's rows are added up, as parts by '{parts[0]}'. If they are rival"
                    " estimates, choose with 'where'."
                )
            else:
                differ = listed([h for h in apart if h not in self.numbers][:5]) or "no one column"
                found.doubts.append(
                    f"A year has several rows, which differ in {differ}. Add 'where', 'add_rows:"
                    " true', or columns: {population: [...]}."
                )
