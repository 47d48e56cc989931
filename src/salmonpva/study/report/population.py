"""One population's report."""

from salmonpva.base.names import listed
from salmonpva.engine.analysis import Summary
from salmonpva.models.families import FAMILIES
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Bullets, Heading
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.notes import warnings_of
from salmonpva.pages.page import QUESTIONS, Page, Section
from salmonpva.pages.render import render
from salmonpva.status.report import listing, losses, rapid, spawners, status
from salmonpva.study.report.sections import futures, hindcast, notes, risk, settings, targets
from salmonpva.study.report.verdict import verdict

_SECTIONS: list[Section] = [
    spawners,
    status,
    rapid,
    listing,
    losses,
    futures,
    hindcast,
    risk,
    targets,
    notes,
    settings,
]


def render_report(summary: Summary, front: FrontMatter, fingerprint: str) -> str:
    page = Page(summary.assessment, summary.tables, front)
    own = [part.load() for family in FAMILIES for part in family.sections]
    sections = sorted([*_SECTIONS, *own], key=lambda section: section.ORDER)
    built = [(section.TITLE, section.build(page)) for section in sections]
    contents = [content for _, content in built]

    methods: list[Block] = [block for content in contents for block in content.methods]
    if sources := sorted({source for content in contents for source in content.sources}):
        methods += [Heading("Sources"), Bullets(sources)]
    answers = {
        question: [text for content in contents for asked, text in content.answers if asked == key]
        for key, question in QUESTIONS.items()
    }
    skipped: dict[str, list[str]] = {}
    for each in page.assessment.skipped:
        skipped.setdefault(each.reason, []).append(
            words.analysis(each.name, each.title, each.method)
        )
    parts = [*((title, content.blocks) for title, content in built), ("Methods", methods)]
    return render(
        "report.html",
        front,
        population=page.population,
        verdict=verdict(page),
        answers={question: texts for question, texts in answers.items() if texts},
        warnings=warnings_of(page),
        skipped=[(listed(labels), reason) for reason, labels in skipped.items()],
        sections=[(title, blocks) for title, blocks in parts if blocks],
        fingerprint=fingerprint,
    )
