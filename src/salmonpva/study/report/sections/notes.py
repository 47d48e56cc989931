"""Everything that was filled, dropped or assumed."""

from salmonpva.pages.blocks import grid
from salmonpva.pages.notes import grouped_notes, not_run_in_words
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Data notes", 200


def build(page: Page) -> Content:
    rows = [
        {
            "Note": ("Warning: " if note["level"] == "warning" else "") + note["message"],
            "Years": note["years"],
            "Analyses": note["analyses"] * (len(page.leads) > 1),
        }
        for note in grouped_notes(page)
    ]
    rows += [{"Note": text} for text in not_run_in_words(page)]
    if page.front.caveat:
        rows.append({"Note": page.front.caveat})
    if not rows:
        return Content(["Nothing was filled, dropped or assumed in the data."])
    caption = "What was filled, dropped or assumed. The table notes.csv adds each file and row."
    return Content([grid(caption, rows, labels=3)])
