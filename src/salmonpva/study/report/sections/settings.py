"""The settings behind the numbers."""

from salmonpva.engine.tables import SETTINGS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import grid
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Settings used", 210


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        settings: dict[str, dict[str, list[str]]] = {}
        for row in page.tables.rows(SETTINGS_TABLE, **lead.where()):
            by_value = settings.setdefault(row["setting"], {})
            by_value.setdefault(row["value"], []).append(words.name(row["scenario"]))
        rows = [
            {"Setting": setting, "Scenario": _which(scenarios, by_value), "Value": value}
            for setting, by_value in settings.items()
            for value, scenarios in sorted(by_value.items(), key=lambda item: len(item[1]))
        ]
        content.detail.append(grid(f"Settings of {lead.named}.", rows, labels=3))
    return content


def _which(scenarios: list[str], by_value: dict[str, list[str]]) -> str:
    others = [len(each) for each in by_value.values() if each is not scenarios]
    return "all others" if others and len(scenarios) > max(others) else "; ".join(scenarios)
