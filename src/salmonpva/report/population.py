"""One population's report."""

from salmonpva.base import plugins
from salmonpva.base.names import listed
from salmonpva.domain.analysis import Summary
from salmonpva.domain.front import FrontMatter
from salmonpva.report import words
from salmonpva.report.blocks import Block, Bullets, Heading
from salmonpva.report.notes import warnings_of
from salmonpva.report.page import QUESTIONS, Page, Section
from salmonpva.report.render import render
from salmonpva.report.verdict import verdict


def render_report(summary: Summary, front: FrontMatter, fingerprint: str) -> str:
    page = Page(summary.assessment, summary.tables, front)
    sections: list[Section] = sorted(
        plugins.load_all("salmonpva.report.sections"), key=lambda s: s.ORDER
    )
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
