"""Keep users' names and text from upsetting the page around them."""

import re
from html import unescape

# These embed, override or isolate a direction of writing, and act on all that follows them.
_DIRECTIONS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_MARKUP_OR_TEXT = re.compile(
    r"""<!--.*?-->
    | <(script|style|svg|title|textarea|select)\b.*?</\1\s*>
    | <(?:[^>"']++|"[^"]*"|'[^']*')*+>
    | (?P<text>[^<]+)""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_LONGEST_WORD = 20
_LONG_WORD = re.compile(rf"[^ \t\r\n]{{{_LONGEST_WORD + 1},}}")


def tidied(page: str) -> str:
    """The page without controls of direction, and with its long words free to break anywhere.

    A word that cannot break widens its table or page, and a PDF is shrunk to fit its widest line.
    """
    return _MARKUP_OR_TEXT.sub(
        lambda piece: _LONG_WORD.sub(_breakable, piece[0]) if piece["text"] else piece[0],
        _DIRECTIONS.sub("", page),
    )


def _breakable(word: re.Match[str]) -> str:
    if max(map(len, unescape(word[0]).split("-"))) <= _LONGEST_WORD:
        return word[0]
    return f'<span style="word-break: break-all">{word[0]}</span>'
