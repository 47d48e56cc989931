"""The caution that goes with a fitted benchmark."""

from salmonpva.engine.tables import BENCHMARKS_TABLE
from salmonpva.pages import words
from salmonpva.pages.page import Page

_FAR_APART = 1.5


def disagreement(page: Page) -> str:
    """A sentence to append if the curves' estimates of Smsy are far apart."""
    found = [
        row["median"]
        for lead in page.fitted
        for row in page.tables.rows(BENCHMARKS_TABLE, **lead.where("rrs"), benchmark="s_msy")
        if row["median"]
    ]
    if not found or max(found) < _FAR_APART * min(found):
        return ""
    return (
        f" The curves disagree: they put the greatest yield at {words.about(min(found))} to"
        f" {words.about(max(found))} spawners, and a goal that is too low is the worse error."
    )
