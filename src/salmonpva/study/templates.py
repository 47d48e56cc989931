"""Find a study's own templates, and every file that they load."""

import glob
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

from salmonpva.data.read.sheets import read_bytes
from salmonpva.pages.assets import (
    LINKED,
    addresses_in_css,
    addresses_in_page,
    kept_name,
    media_type,
    path_of,
)

MOST_ASSET_BYTES = 100_000_000  # in all, since every job that writes a report holds them
_SUFFIXES = (".html", ".css", ".js")
_JINJA = re.compile(r"\{#.*?#\}|\{\{.*?\}\}|\{%.*?%\}", re.DOTALL)
_ANY = "\ue000"  # stands for what Jinja fills in


@dataclass
class TemplateFiles:
    """Paths of files, each by its name in the audit trail's copy of the templates folder."""

    templates: dict[str, str] = field(default_factory=dict)
    assets: dict[str, str] = field(default_factory=dict)
    unusable: list[str] = field(default_factory=list)  # addresses, as they are written


def files_on_disk(folder: str) -> TemplateFiles:
    sizes: dict[str, int] = {}

    def find(pattern: str) -> Iterator[str]:
        for file in sorted(glob.glob(pattern, recursive=True, include_hidden=True)):  # noqa: PTH207
            with suppress(OSError):
                path = Path(file)
                if path.is_file() and (path.suffix in _SUFFIXES or fits(path)):
                    yield str(path)

    def fits(path: Path) -> bool:
        if str(path) not in sizes and media_type(path.name):
            size = path.stat().st_size
            if size + sum(sizes.values()) <= MOST_ASSET_BYTES:
                sizes[str(path)] = size
        return str(path) in sizes

    return _search(folder, find, read_bytes)


def files_among(folder: str, contents: Mapping[str, bytes]) -> TemplateFiles:
    """The same, among the files that a study has read, whatever has become of them since."""

    def find(pattern: str) -> Iterator[str]:
        pattern = re.sub(r"\*\*.\*$", "*", pattern)
        return (file for file in sorted(contents) if fnmatch(str(Path(file)), pattern))

    return _search(folder, find, contents.__getitem__)


def _search(
    folder: str, find: Callable[[str], Iterator[str]], read: Callable[[str], bytes]
) -> TemplateFiles:
    """Every asset in the folder is taken, since Jinja may work out its name from a population's."""
    found, root = TemplateFiles(), glob.escape(folder)
    unread: list[tuple[str, str]] = []

    def matching(pattern: str) -> Iterator[tuple[str, str]]:
        """Each file's path as a template would give it, and as the study does."""
        absolute = Path(pattern).anchor
        for file in find(str(Path(root, pattern))):
            with suppress(ValueError):
                yield (Path(file) if absolute else Path(file).relative_to(folder)).as_posix(), file

    def take(path: str, file: str) -> None:
        if media_type(path) and kept_name(path) not in found.assets:
            found.assets[kept_name(path)] = file
            unread.append((path, file))

    def follow(address: str, beside: str) -> bool:
        if (path := path_of(address, beside)) is None:
            return False
        # In a copy of the audit trail, the kept file stands in for the one outside.
        name = re.compile(re.escape(kept_name(path)).replace(_ANY, ".*"))
        if not any(map(name.fullmatch, kept)):
            for match in matching(re.sub(f"{_ANY}+", "*", glob.escape(path))):
                take(*match)
        return any(map(name.fullmatch, found.assets))

    for path, file in matching("**/*"):
        if path.endswith(_SUFFIXES) and not path.startswith(f"{LINKED}/"):
            found.templates[path] = file
        if path in found.templates or not Path(path).name.startswith("."):
            take(path, file)
    kept = [name for name in found.assets if name.startswith(f"{LINKED}/")]
    for path, file in found.templates.items():
        text = "" if path.endswith(".js") else read(file).decode(errors="replace")
        for address in _addresses_in_template(text):
            usable = follow(address, "") or (path.endswith(".css") and follow(address, path))
            # What Jinja fills in may be a data URI, as the logo is.
            if not usable and not address.startswith(_ANY):
                found.unusable.append(address.replace(_ANY, "…"))
        for address in _addresses_in_jinja(text):
            follow(address, "")
    for path, file in unread:  # it grows as files lead to others
        kind = media_type(path)
        if kind in ("text/css", "image/svg+xml") and not path.startswith(f"{LINKED}/"):
            text = read(file).decode(errors="replace")
            for address in (addresses_in_css if kind == "text/css" else addresses_in_page)(text):
                follow(address, path)
    found.unusable = sorted(set(found.unusable))
    return found


def _addresses_in_template(text: str) -> list[str]:
    """A block may hold CSS with no <style> tag in sight."""
    plain = _JINJA.sub(lambda tag: "" if tag[0].startswith("{#") else _ANY, text)
    return addresses_in_page(plain) + addresses_in_css(plain)


def _addresses_in_jinja(text: str) -> Iterator[str]:
    """A file's address, or the start of one, may be set in a variable or passed to a macro."""
    for tag in _JINJA.findall(text):
        for _, address in re.findall(r"""(["'])(file:.+?)\1""", "" if tag[1] == "#" else tag):
            start = re.sub(r"%s|\{\w*\}", _ANY, address)
            yield from [start] if media_type(start) else [f"{start}{_ANY}", f"{start}/{_ANY}"]
