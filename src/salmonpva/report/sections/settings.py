"""The settings behind the numbers."""

from salmonpva.report import words
from salmonpva.report.blocks import grid
from salmonpva.report.page import Content, Page

TITLE, ORDER = "Settings used", 210


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        rows = [
            {
                "Setting": row["setting"],
                "Scenario": words.name(row["scenario"]),
                "Value": row["value"],
            }
            for row in page.tables.rows("settings", **lead.where())
        ]
        content.blocks.append(grid(f"Settings of {lead.label}.", rows, labels=3))
    return content
