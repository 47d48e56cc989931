"""Find a study's own templates, and every file that they load."""

import glob
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from salmonpva.data.read.sheets import read_bytes
from salmonpva.pages.assets import (
    LINKED,
    addresses_in_css,
    addresses_in_page,
    is_absolute,
    kept_name,
    media_type,
    path_of,
)

KEPT = "inputs/templates"  # the audit trail's copy of the folder
MOST_ASSET_BYTES = 100_000_000  # in all, since every job that writes a report holds them
_SUFFIXES = (".html", ".css", ".js")
_JINJA = re.compile(r"\{#.*?#\}|\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)
_ANY = "\ue000"  # stands for what Jinja fills in


@dataclass
class TemplateFiles:
    """Paths of files, each by its name in the audit trail's copy of the templates folder."""

    templates: dict[str, str] = field(default_factory=dict)
    assets: dict[str, str] = field(default_factory=dict)
    unusable: set[str] = field(default_factory=set)  # addresses, as they are written


def template_files(folder: str) -> TemplateFiles:
    """Every asset in the folder is taken, since Jinja may work out its name from a population's."""
    found, root, room = TemplateFiles(), Path(folder), MOST_ASSET_BYTES
    unread: list[tuple[str, Path]] = []

    def take(path: str, file: Path) -> None:
        nonlocal room
        new = media_type(path) and kept_name(path) not in found.assets
        if new and file.is_file() and (size := file.stat().st_size) <= room:
            found.assets[kept_name(path)], room = str(file), room - size
            unread.append((path, file))

    def follow(address: str, beside: str = "") -> bool:
        """Whether any asset has this address, once those outside the folder have been taken."""
        if (path := path_of(address, beside)) is None:
            return False
        if is_absolute(path) and not is_copy:
            for file in sorted(glob.glob(re.sub(f"{_ANY}+", "*", glob.escape(path)))):  # noqa: PTH207
                take(Path(file).as_posix(), Path(file))
        name = re.compile(re.escape(kept_name(path)).replace(_ANY, ".*"))
        return any(map(name.fullmatch, found.assets))

    is_copy = _is_audit_copy(root)
    for file in sorted(root.rglob("*")):
        path = file.relative_to(root).as_posix()
        if file.suffix in _SUFFIXES and not path.startswith(f"{LINKED}/"):
            found.templates[path] = str(file)
        if not file.name.startswith("."):
            take(path, file)
    for path, template in found.templates.items():
        text = "" if path.endswith(".js") else read_bytes(template).decode(errors="replace")
        for address in _addresses_in_jinja(text):
            follow(address)
        plain = _JINJA.sub(lambda tag: "" if tag[0].startswith("{#") else _ANY, text)
        # A block may hold CSS with no <style> tag in sight.
        for address in addresses_in_page(plain) + addresses_in_css(plain):
            usable = follow(address) or (path.endswith(".css") and follow(address, path))
            # What Jinja fills in may be a data URI, as the logo is.
            if not usable and not address.startswith(_ANY):
                found.unusable.add(address.replace(_ANY, "…"))
    for path, file in unread:  # it grows as files lead to others
        if (kind := media_type(path)) in ("text/css", "image/svg+xml"):
            text = read_bytes(str(file)).decode(errors="replace")
            for address in (addresses_in_css if kind == "text/css" else addresses_in_page)(text):
                follow(address, path)
    return found


def _is_audit_copy(folder: Path) -> bool:
    """Whether this is an audit trail's copy, for which no outside file may be read."""
    beside_manifest = (folder.parent.parent / "manifest.json").exists()
    return (folder / LINKED).is_dir() or (folder.match(KEPT) and beside_manifest)


def _addresses_in_jinja(text: str) -> Iterator[str]:
    """A file's address, or the start of one, may be set in a variable or passed to a macro."""
    for tag in _JINJA.findall(text):
        for _, address in re.findall(r"""(["'])(file:/.+?)\1""", "" if tag[1] == "#" else tag):
            start = re.sub(r"%s|\{\w*\}", _ANY, address)
            yield from [start] if media_type(start) else [f"{start}{_ANY}", f"{start}/{_ANY}"]
