"""Rewrite the parts of the manual that come from the code. `make docs` runs this.

A part lies between `<!-- name -->` and `<!-- end -->`, where `name` is a function of
`reference.py` or `validation.py`.
"""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path

import reference
import validation

DOCS = Path(__file__).resolve().parent
_PART = re.compile(r"<!-- (?!end )(\w+) -->\n.*?<!-- end -->", re.DOTALL)


def filled(text: str, parts: Mapping[str, Callable[[], str]]) -> str:
    def fill(found: re.Match[str]) -> str:
        name = found[1]
        return f"<!-- {name} -->\n{parts[name]()}\n<!-- end -->" if name in parts else found[0]

    return _PART.sub(fill, text)


if __name__ == "__main__":
    os.chdir(DOCS.parent)
    for page in DOCS.glob("*.md"):
        text = filled(page.read_text(encoding="utf-8"), reference.PARTS | validation.PARTS)
        page.write_text(text, encoding="utf-8")
