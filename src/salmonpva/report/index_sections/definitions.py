"""What each column of risk means."""

from salmonpva.base.tables import Tables
from salmonpva.domain.record import StudyRecord
from salmonpva.report.blocks import Block, Bullets
from salmonpva.report.page import Lead, Page

TITLE = "What the risks mean"


def build(record: StudyRecord, study: Tables, pages: list[Page]) -> list[Block]:
    by_analysis: dict[str, list[Lead]] = {}
    for page in pages:
        for lead in page.leads:
            by_analysis.setdefault(lead.label, []).append(lead)
    items = []
    for label, leads in by_analysis.items():
        lead = leads[0]
        event = lead.event
        if len({other.criterion for other in leads}) > 1:
            event = f"meeting each population's own criterion by year {lead.row['horizon']}"
        items.append(f"{label}: the chance of {event}{lead.conditions and ','}{lead.conditions}.")
    categories = (
        "A risk of extinction over 100 years is very low up to 1%, low up to 5%, moderate up to"
        " 25%, high up to 60%, and very high above that."
    )
    return [Bullets(items), categories] if items else []
