"""The images, fonts and style sheets that a study's templates load, and how a page embeds them."""

import base64
import posixpath
import re
from collections.abc import Callable, Mapping
from html import unescape
from typing import TypeAlias
from urllib.parse import unquote

MEDIA_TYPES = {
    **{f".{kind}": f"image/{kind}" for kind in ("png", "jpeg", "gif", "webp", "bmp", "avif")},
    **{f".{kind}": f"font/{kind}" for kind in ("ttf", "otf", "woff", "woff2")},
    ".jpg": "image/jpeg",
    ".ico": "image/x-icon",
    ".svg": "image/svg+xml",
    ".css": "text/css",
    ".js": "text/javascript",
}
LINKED = "_linked"  # in a copy of the templates folder, it holds the files from outside that folder

Change: TypeAlias = Callable[[str], str | None]  # gives an address its replacement, if it has one

_TAG = re.compile(
    r"""<!--.*?-->
    | <style\b[^>]*>(?P<css>.*?)</style\s*>
    | <(?P<name>[a-z][\w:]*)(?:[^>"']++|"[^"]*"|'[^']*')*+>""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""")
_IN_CSS = re.compile(
    r"""/\*.*?\*/
    | \burl\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*?))\s*\)
    | @import\s*(?:"([^"]*)"|'([^']*)')""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_QUOTES = str.maketrans({'"': "&quot;", "'": "&#39;"})
_LOADS_HREF = re.compile(r"<(image|use|feImage)\b|<link\b.*(stylesheet|icon)", re.I | re.DOTALL)


def media_type(path: str) -> str | None:
    return MEDIA_TYPES.get(posixpath.splitext(path)[1].lower())


def is_absolute(path: str) -> bool:
    return bool(re.match(r"/|[A-Za-z]:/", path))


def path_of(address: str, beside: str = "") -> str | None:
    """The file at an address in the file `beside`, or None if it is on the web.

    Paths have forward slashes, and a relative one starts from the templates folder.
    """
    if re.match(r"//|(?!file:)[a-z][a-z0-9+.-]+:", address, re.IGNORECASE):
        return None
    path = unquote(re.split("[?#]", address)[0]).replace("\\", "/")
    path = re.sub(r"(?i)^file:(//(localhost)?(?=/|[a-z]:))?(/(?=[a-z]:))?", "", path)
    return posixpath.normpath(
        path if is_absolute(path) else posixpath.join(posixpath.dirname(beside), path)
    )


def kept_name(path: str) -> str:
    """Where the audit trail keeps the file, within its copy of the templates folder."""
    parts = [re.sub(r'^\.+|[{}<>:"|]', "_", part) for part in path.split("/") if part]
    return "/".join([LINKED] * is_absolute(path) + parts)


def addresses_in_page(page: str) -> list[str]:
    """What a browser would load to show this HTML or SVG. Links to follow are not among them."""
    found: list[str] = []
    _in_page(page, found.append)
    return found


def addresses_in_css(css: str) -> list[str]:
    found: list[str] = []
    _in_css(css, found.append)
    return found


def embedded(page: str, assets: Mapping[str, str]) -> str:
    """The page with a data URI in place of each address that names one of the assets."""

    def data_uri(address: str, within: tuple[str, ...] = ("",)) -> str | None:
        path = path_of(address, within[-1])
        if path is None or path in within or (encoded := assets.get(kept_name(path))) is None:
            return None
        kind = media_type(path)
        if kind in ("text/css", "image/svg+xml"):  # these may load files in their turn
            text = base64.b64decode(encoded).decode(errors="surrogateescape")
            change = _in_css if kind == "text/css" else _in_page
            text = change(text, lambda inner: data_uri(inner, (*within, path)))
            encoded = base64.b64encode(text.encode(errors="surrogateescape")).decode()
        return f"data:{kind};base64,{encoded}{''.join(address.partition('#')[1:])}"

    return _in_page(page, data_uri) if assets else page


def _in_page(page: str, change: Change) -> str:
    def in_tag(tag: re.Match[str]) -> str:
        def in_attribute(found: re.Match[str]) -> str:
            name, value = found[1].lower(), found[found.lastindex or 0]
            if name == "style" and "url(" in value.lower():
                css = _in_css(unescape(value), change)
                return _replaced(found, css.replace("&", "&amp;").translate(_QUOTES))
            loads = name in ("src", "poster", "data", "background") or (
                name in ("href", "xlink:href") and _LOADS_HREF.match(tag[0])
            )
            return _replaced(found, _changed(unescape(value), change) if loads else None)

        if tag["css"]:
            return _replaced(tag, _in_css(tag["css"], change))
        return _ATTRIBUTE.sub(in_attribute, tag[0]) if tag["name"] else tag[0]

    return _TAG.sub(in_tag, page)


def _in_css(css: str, change: Change) -> str:
    return _IN_CSS.sub(
        lambda found: _replaced(
            found, _changed(found[found.lastindex], change) if found.lastindex else None
        ),
        css,
    )


def _changed(address: str, change: Change) -> str | None:
    address = address.strip()
    return change(address) if address and not address.lower().startswith(("#", "data:")) else None


def _replaced(found: re.Match[str], new: str | None) -> str:
    """The matched text, with its last group replaced by `new` unless that is None."""
    if new is None:
        return found[0]
    start, end = (place - found.start() for place in found.span(found.lastindex or 0))
    return found[0][:start] + new + found[0][end:]
