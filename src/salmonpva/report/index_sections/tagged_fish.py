"""Links to the reports of analyses of tagged fish."""

from salmonpva.base.names import slug
from salmonpva.base.tables import Tables, distinct
from salmonpva.report import words
from salmonpva.report.blocks import Block, Links
from salmonpva.report.marks import answer
from salmonpva.report.page import Page

TITLE = "Tagged fish"


def pick(page: Page) -> list[None]:
    return []


def build(picked: list[None], study: Tables) -> list[Block]:
    links = [
        (
            f"{words.capital(words.name(name))}. {answer(study, name)}.",
            f"reports/analyses/{slug(name)}.html",
        )
        for name in distinct(study.rows("marks"), "analysis")
    ]
    return [Links(links)] if links else []
