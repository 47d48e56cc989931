"""Stop long words and Unicode direction controls in users' text from breaking the layout."""

import re
from html import unescape

from markupsafe import escape

# These embed, override or isolate a direction of writing, and act on all that follows them.
_DIRECTIONS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_MARKUP_OR_TEXT = re.compile(
    r"""<!--.*?-->
    | <(script|style|svg|title|textarea|select)\b.*?</\1\s*>
    | <(?:[^>"']++|"[^"]*"|'[^']*')*+>
    | (?P<text>[^<]+)""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_LONGEST, _PIECE = 24, 8  # in characters
_LONG_WORD = re.compile(rf"[^ \t\r\n]{{{_LONGEST + 1},}}")
_OWN_BREAK = re.compile(r"–|-(?=[A-Za-z])")


def tidied(page: str) -> str:
    """The page without controls of direction, and with places for its long words to break.

    A word that cannot break widens its table or page, and a PDF is shrunk to fit its widest line.
    CSS cannot prevent that, because the PDF library ignores it when it sizes a table's columns.
    """
    return _MARKUP_OR_TEXT.sub(
        lambda piece: _LONG_WORD.sub(_breakable, piece[0]) if piece["text"] else piece[0],
        _DIRECTIONS.sub("", page),
    )


def _breakable(found: re.Match[str]) -> str:
    word = unescape(found[0])
    if max(map(len, _OWN_BREAK.split(word))) <= _LONGEST:
        return found[0]
    return "<wbr>".join(escape(word[at : at + _PIECE]) for at in range(0, len(word), _PIECE))
