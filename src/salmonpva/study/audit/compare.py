"""How a results folder differs from a new run on its copies of the inputs."""

import csv
import html
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from salmonpva.base.files import is_held, sha256
from salmonpva.base.names import counted
from salmonpva.study.audit.diff import changed_settings, changed_values
from salmonpva.study.audit.manifest import CONFIG, Manifest, read_manifest

INDEX = "index.html"
_NOTES = "tables/notes.csv"
# Pages put this break in long words, so a file's name may have one where its copy's does not.
_BREAK = "<wbr>"
_FINGERPRINT = re.compile(r"[0-9a-f]{8,64}")


@dataclass
class Comparison:
    """Each list holds lines for a person to read."""

    settings: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    same_reports: int = 0  # the number of report files that match

    @property
    def differs(self) -> bool:
        return bool(self.settings or self.tables or self.reports)


def is_report(path: str) -> bool:
    return path == INDEX or path.startswith("reports/")


def originals(manifest: Manifest) -> dict[str, str]:
    """Map each input's path in the new run to its original path."""
    return {source.copy.removeprefix("audit/"): source.file for source in manifest.inputs}


def compare(results: Path, manifest: Manifest, fresh: Path) -> Comparison:
    """Compare the results with a new run's. Reports are compared only if the new run made them."""
    sides = _Sides(results, manifest, fresh, read_manifest(fresh))
    found = Comparison(_settings(manifest, sides.new))
    for path in sides.paths(lambda path: path.startswith("tables/")):
        if problem := sides.absence(path) or _table(sides, path):
            found.tables.append(problem)
    if INDEX in sides.new.outputs:
        _reports(sides, found)
    return found


@dataclass(frozen=True)
class _Sides:
    results: Path
    old: Manifest
    fresh: Path
    new: Manifest

    def paths(self, wanted: Callable[[str], bool]) -> list[str]:
        return sorted(filter(wanted, {*self.old.outputs, *self.new.outputs}))

    def absence(self, path: str) -> str:
        if path not in self.new.outputs:
            return f"{path} is not made by the new run"
        return "" if is_held(self.results, path) else f"{path} is made only by the new run"

    def is_identical(self, path: str) -> bool:
        return sha256(self.results / path) == self.new.outputs[path].sha256


def _settings(old: Manifest, new: Manifest) -> list[str]:
    problems = []
    if {source.sha256 for source in new.inputs} != {source.sha256 for source in old.inputs}:
        problems.append(f"{CONFIG} does not name the inputs that the manifest lists")
    names = originals(old)
    settings = _in_place(new.settings, old.settings, names)
    stated = _in_place(new.stated, old.stated, names)
    if old.software.get("salmonpva") != new.software.get("salmonpva"):
        # A later version has defaults for new settings, and may list them in another order.
        settings = _aligned(settings, old.settings, keep_others=False)
        stated = _aligned(stated, old.stated, keep_others=True)
    new = replace(new, settings=settings, stated=stated)
    changes = [
        *changed_values(old.seed, new.seed, "seed"),
        *changed_settings(old, new),
        *changed_values(old.stated, new.stated),
    ]
    return problems + [
        f"A setting differs (manifest → new run): {change}" for change in dict.fromkeys(changes)
    ]


def _in_place(new: dict[str, Any], old: dict[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """The new run's settings, with the paths that the first run had."""

    def moved(value: Any, before: Any, key: str) -> Any:
        if isinstance(value, dict) and isinstance(before, dict):
            return {n: moved(part, before.get(n), f"{key}.{n}") for n, part in value.items()}
        if isinstance(value, list) and isinstance(before, list) and len(value) == len(before):
            return [moved(*pair, key) for pair in zip(value, before, strict=True)]
        if isinstance(value, str) and isinstance(before, str):
            return before if key == ".report.templates" or names.get(value) == before else value
        return value

    settings = moved(new, old, "") | {"results": old.get("results")}
    return {key: value for key, value in settings.items() if key != "results" or key in old}


def _aligned(new: Any, old: Any, keep_others: bool) -> Any:
    """Return `new` with its keys in the order of `old`, at every depth."""
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return [_aligned(*pair, keep_others) for pair in zip(new, old, strict=True)]
    if not (isinstance(new, dict) and isinstance(old, dict)):
        return new
    shared = {key: _aligned(new[key], old[key], keep_others) for key in old if key in new}
    return shared | {key: new[key] for key in new if keep_others and key not in old}


def _table(sides: _Sides, path: str) -> str:
    if sides.is_identical(path):
        return ""
    try:
        old, new = _rows(sides.results / path), _rows(sides.fresh / path)
    except csv.Error:
        return f"{path} differs from the new run's"
    if path == _NOTES:
        cite = _citing(originals(sides.old))
        old = sorted([cell.lstrip("'") for cell in row] for row in old)
        new = sorted([cite(cell).lstrip("'") for cell in row] for row in new)
        if old == new:
            return ""
    rows = sum(a != b for a, b in zip_longest(old, new))
    where = f"in {rows:,} of {max(len(old), len(new)):,} rows" if rows else "in its layout"
    return f"{path} differs from the new run's {where}"


def _rows(file: Path) -> list[list[str]]:
    with file.open(encoding="utf-8", errors="replace", newline="") as stream:
        return list(csv.reader(stream))


def _citing(names: Mapping[str, str]) -> Callable[[str], str]:
    """A function that gives the files in a text their original names."""
    name = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)")
    return lambda text: name.sub(lambda found: names[found[0]], text)


def _reports(sides: _Sides, found: Comparison) -> None:
    paths = sides.paths(is_report)
    pdfs = [path for path in paths if path.endswith(".pdf")]
    held = [path for path in pdfs if path in sides.old.outputs or is_held(sides.results, path)]
    if not held:
        found.not_compared.append("No PDF was compared, because the folder has none.")
        pdfs = []
    elif sides.new.outputs.keys().isdisjoint(pdfs):
        found.not_compared.append("No PDF was compared, because this machine cannot make them.")
        pdfs = []
    reprinted, passed_over = set(), 0
    for path in [*(path for path in paths if not path.endswith(".pdf")), *pdfs]:
        if problem := sides.absence(path):
            found.reports.append(problem)
        elif sides.is_identical(path):
            found.same_reports += 1
        elif path.endswith(".html") and _reads_the_same(sides, path):
            found.same_reports += 1
            reprinted.add(path.removesuffix(".html") + ".pdf")
        elif path in reprinted:
            passed_over += 1
        else:
            found.reports.append(f"{path} differs from the new run's")
    if passed_over:
        found.not_compared.append(
            f"{counted(passed_over, 'PDF')} could not be compared, because the new run prints"
            " another fingerprint or file name. Rely on the HTML reports, which match"
            " apart from that."
        )


def _reads_the_same(sides: _Sides, path: str) -> bool:
    """Whether two pages differ only in their fingerprints and in the names of the inputs."""
    old, new = (
        (folder / path).read_bytes().decode(errors="replace").replace(_BREAK, "")
        for folder in (sides.results, sides.fresh)
    )
    ours, listed = sides.new.outputs[path].fingerprint, sides.old.outputs.get(path)
    if ours and listed and _FINGERPRINT.fullmatch(listed.fingerprint):
        new = new.replace(ours, listed.fingerprint)
    cite = _citing({copy: _escaped(file) for copy, file in originals(sides.old).items()})
    # Errors are listed in order of their files' names, so items that cite a file may change places.
    before, after = (re.split("(</?li>)", page) for page in (old, new))
    citing = {place for place, piece in enumerate(after) if cite(piece) != piece}
    return (
        len(before) == len(after)
        and all(before[place] == after[place] for place in set(range(len(after))) - citing)
        and sorted(before[place] for place in citing) == sorted(cite(after[p]) for p in citing)
    )


def _escaped(text: str) -> str:
    """Escape text for HTML exactly as the templates do."""
    return html.escape(text, quote=False).replace("'", "&#39;").replace('"', "&#34;")
