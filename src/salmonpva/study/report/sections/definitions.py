"""What each column of risk means."""

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Criterion
from salmonpva.pages.blocks import Block, Bullets
from salmonpva.pages.page import Page, event

TITLE = "What the risks mean"


def pick(page: Page) -> list[tuple[str, Criterion, int, str]]:
    return [(x.label, x.criterion, x.row["horizon"], x.conditions) for x in page.leads]


def build(picked: list[tuple[str, Criterion, int, str]], study: ResultTables) -> list[Block]:
    items = []
    for label in dict.fromkeys(label for label, *_ in picked):
        own = [each for each in picked if each[0] == label]
        _, criterion, horizon, conditions = own[0]
        chance = event(criterion, horizon)
        if len({each[1] for each in own}) > 1:
            chance = f"meeting each population's own criterion by year {horizon}"
        items.append(f"{label}: the chance of {chance}{conditions and ','}{conditions}.")
    categories = (
        "A risk of extinction over 100 years is very low up to 1%, low up to 5%, moderate up to"
        " 25%, high up to 60%, and very high above that."
    )
    return [Bullets(items), categories] if items else []
