"""Why two sets of results differ. Each function gives lines for a person to read."""

import csv
import json
import math
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from salmonpva.base.faults import InputError
from salmonpva.base.files import is_held, sha256
from salmonpva.base.names import counted
from salmonpva.data.settings import Source
from salmonpva.pages import words
from salmonpva.study.audit.manifest import AuditError, Input, Manifest
from salmonpva.study.audit.rows import changed_rows
from salmonpva.study.catalog import SCHEMAS

# A study has hundreds of risks. At two standard errors, one in twenty would move by chance alone.
STANDARD_ERRORS = 3
_RISK = "tables/risk.csv"


def changed_software(old: Manifest, new: Manifest) -> list[str]:
    return changed_values(old.software, new.software)


def changed_settings(old: Manifest, new: Manifest) -> list[str]:
    lines = changed_values(old.settings, new.settings)
    # Stating a default can change its meaning, as it does for the analyses, so that is listed too.
    before, after = _places(old.stated), _places(new.stated)
    values = _places(old.settings), _places(new.settings)
    return lines + [
        f"{'.'.join(place)}: the same, but now {'stated' if place in after else 'left out'}"
        for place in before | after
        if (place in before) != (place in after)
        and (len(place) == 1 or all(place[:-1] in side for side in (before, after)))
        and all(place in side for side in values)
        and values[0][place] == values[1][place]
    ]


def _places(settings: dict[str, Any], above: tuple[str, ...] = ()) -> dict[tuple[str, ...], Any]:
    found = {}
    for key, value in settings.items():
        found[*above, key] = value
        if isinstance(value, dict):
            found |= _places(value, (*above, key))
    return found


def changed_values(old: Any, new: Any, key: str = "") -> list[str]:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [] if old == new else [f"{key}: {_shown(old)} → {_shown(new)}"]
    lines = []
    for name in old | new:
        place = f"{key}.{name}" if key else name
        if name in old and name in new:
            lines += changed_values(old[name], new[name], place)
        else:
            verb, side = ("added", new) if name in new else ("removed", old)
            lines.append(f"{place}: {verb}, {_shown(side[name])}")
    # Order matters, because the first scenario and criterion lead the report.
    if key and [name for name in old if name in new] != [name for name in new if name in old]:
        lines.append(f"{key}: in another order")
    return lines


def _shown(value: Any) -> str:
    text = "none" if value is None else json.dumps(value, ensure_ascii=False).strip('"')
    return text if len(text) <= 100 else f"{text[:99]}…"


def changed_data(folders: tuple[Path, Path], manifests: tuple[Manifest, Manifest]) -> list[str]:
    old, new = map(_by_role, manifests)
    lines, seen = [], set()
    for role in old | new:
        if role not in old or role not in new:
            verb, side = ("added", new) if role in new else ("removed", old)
            lines.append(f"{side[role].file}: {verb}")
        elif (pair := (old[role].sha256, new[role].sha256)) not in seen and pair[0] != pair[1]:
            changes = ["changed"]
            if not role.startswith("report."):
                sources = [
                    _source(folder, manifest, side[role], role)
                    for folder, manifest, side in zip(folders, manifests, (old, new), strict=True)
                ]
                # An earlier version may have read what this one cannot.
                with suppress(InputError):
                    changes = changed_rows(*sources) or ["the same rows, in another order or form"]
                seen |= set() if sources[1].sheet else {pair}
            lines += [f"{new[role].file}: {change}" for change in changes]
    return lines


def _by_role(manifest: Manifest) -> dict[str, Input]:
    """Key each input by the setting that names it, so that a renamed file is still matched."""
    return {
        f"{key} {source.copy}" if key == "report.templates" else key: source
        for source in manifest.inputs
        for key in source.named_by
    }


def _source(results: Path, manifest: Manifest, source: Input, role: str) -> Source:
    places = {".".join(place): value for place, value in _places(manifest.settings).items()}
    return Source(
        file=str(_intact(results, manifest, source.copy)),
        sheet=places.get(f"{role}.sheet"),
        encoding=places.get(f"{role}.encoding"),
    )


def _intact(results: Path, manifest: Manifest, path: str) -> Path:
    file = results / path
    if not is_held(results, path) or sha256(file) != manifest.hashes.get(path):
        raise AuditError(f"{file} is missing or was changed after the run, so it proves nothing.")
    return file


def moved_risks(folders: tuple[Path, Path], manifests: tuple[Manifest, Manifest]) -> list[str]:
    """List a summary, the risks added or removed, and then those that changed, largest first."""
    old, new = (_risks(_intact(*side, _RISK)) for side in zip(folders, manifests, strict=True))
    both = [key for key in new if key in old]
    change = {key: abs(new[key]["probability"] - old[key]["probability"]) for key in both}
    moved = [
        key
        for key in both
        if change[key] > STANDARD_ERRORS * math.hypot(_error(old[key]), _error(new[key]))
    ]
    same = sum(not size for size in change.values())
    lines = [
        f"Of {counted(len(both), 'risk')} in both, {len(moved):,} moved by more than simulation"
        f" error ({STANDARD_ERRORS} standard errors), {len(both) - len(moved) - same:,} by less,"
        f" and {same:,} not at all."
    ]
    for verb, own, other in (("removed", old, new), ("added", new, old)):
        only = Counter((r["population"], r["analysis"]) for k, r in own.items() if k not in other)
        lines += [f"{p}, {a}: {counted(n, 'risk')} {verb}" for (p, a), n in only.items()]
    for key in sorted(moved, key=lambda key: -change[key]):
        lines.append(f"{_label(new[key])}: {_risk(old[key])} → {_risk(new[key])}")
    return lines


def _risks(file: Path) -> dict[tuple[str, ...], dict[str, Any]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return {
            tuple(row[key] for key in SCHEMAS["risk"].keys): (
                row | {name: float(row[name] or 0) for name in ("probability", "mc_se", "paths")}
            )
            for row in csv.DictReader(stream)
        }


def _error(row: dict[str, Any]) -> float:
    """Return the Monte Carlo error, at least 1 / paths, since a risk of zero is not exact."""
    return max(row["mc_se"], 1 / row["paths"])


def _risk(row: dict[str, Any]) -> str:
    return words.risk(row) + (f" ({row['category']})" if row["category"] else "")


def _label(row: dict[str, Any]) -> str:
    rrs = f"rrs {row['rrs']}" if row["rrs"] else ""
    parts = [row["population"], row["analysis"], rrs, row["curve"], row["scenario"]]
    return f"{', '.join(filter(None, parts))}, {row['criterion']} by year {row['horizon']}"
