"""A report in its two forms. The HTML folds its detail away, and a brief PDF leaves it out."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from salmonpva.base.names import listed
from salmonpva.pages.blocks import Block, Folded, Grid, Picture
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.pdf import to_pdf
from salmonpva.pages.render import render

MOST_PAGES = 10
Sections: TypeAlias = list[tuple[str, list[Block]]]


@dataclass(frozen=True)
class Document:
    template: str
    front: FrontMatter
    values: dict[str, Any]
    story: Sections
    detail: Sections = field(default_factory=list)
    essential: tuple[str, ...] = ()  # titles of the sections that a brief PDF drops last

    def _render(self, sections: Sections) -> str:
        shown = [(title, blocks) for title, blocks in sections if blocks]
        return render(self.template, self.front, sections=shown, **self.values)

    def html(self) -> str:
        return self._render([*self.story, *((t, Folded(blocks)) for t, blocks in self.detail)])

    def pdf(self) -> bytes:
        if self.front.full_detail:
            return to_pdf(self._render([*self.story, *self.detail]))
        story = [(title, blocks) for title, blocks in self.story if blocks]
        # Drop the longest first. Essential ones go last, unless they would fill half the pages.
        to_drop = sorted(
            story, key=lambda s: (s[0] in self.essential and _lines(s[1]) < 250, -_lines(s[1]))
        )
        for count in range(len(to_drop)):
            gone = [title for title, _ in to_drop[:count]]
            kept = [section for section in story if section[0] not in gone]
            if pdf := to_pdf(self._render([*kept, self._pointer(gone)]), MOST_PAGES):
                return pdf
        return to_pdf(self._render([self._pointer([title for title, _ in story])]))

    def _pointer(self, gone: list[str]) -> tuple[str, list[Block]]:
        """A last section, which says where to find what a brief PDF leaves out."""
        text = (
            f"To keep to {MOST_PAGES} pages, this PDF leaves out {listed(f'“{t}”' for t in gone)}. "
        )
        text = text * bool(gone) + (
            "The HTML form of this report has all the detail and the methods. So does the PDF, if"
            " the config sets “report: {detail: full}”."
        )
        return "Where to find more", [text] if gone or any(b for _, b in self.detail) else []


def _lines(blocks: list[Block]) -> int:
    """Roughly how many printed lines these blocks take."""
    tables = [len(block.rows) + 4 for block in blocks if isinstance(block, Grid)]
    figures = [6 + 11 * block.svg.count("<div") for block in blocks if isinstance(block, Picture)]
    return sum(tables) + sum(figures) + 3 * (len(blocks) - len(tables) - len(figures))
