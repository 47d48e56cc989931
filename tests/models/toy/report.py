from salmonpva.models.toy.family import TOY_TABLE

from salmonpva.pages.page import Content

TITLE, ORDER = "Toy", 60


def build(page):
    return Content(
        [f"The toy starts from {row['start']:,g}." for row in page.tables.rows(TOY_TABLE)]
    )
