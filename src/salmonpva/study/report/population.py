"""One population's report."""

from dataclasses import dataclass

from salmonpva.base.names import slug
from salmonpva.engine.summary import Summary
from salmonpva.models.families import FAMILIES
from salmonpva.pages.blocks import Block, Bullets, Heading, Picture
from salmonpva.pages.document import Document
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.notes import cautions_of, not_run, required_cautions, warnings_of
from salmonpva.pages.page import QUESTIONS, Page, Question, Section
from salmonpva.status.report import listing, losses, rapid, spawners, status
from salmonpva.study.report.sections import (
    hindcast,
    lasting_trend,
    notes,
    others,
    projections,
    risk,
    settings,
    targets,
    what_if,
)
from salmonpva.study.report.verdict import verdict

_SECTIONS: list[Section] = [
    what_if,
    spawners,
    status,
    rapid,
    listing,
    losses,
    lasting_trend,
    projections,
    hindcast,
    risk,
    targets,
    others,
    notes,
    settings,
]
_ESSENTIAL = (what_if.TITLE, spawners.TITLE, risk.TITLE, others.TITLE, notes.TITLE)
_MOST_CAUTIONS = 3


@dataclass(frozen=True)
class Briefing:
    """The first page, with answers `before` and `after` its figure. `behind` is on page two."""

    before: dict[str, list[str]]
    picture: Picture | None
    after: dict[str, list[str]]
    cautions: list[str]
    more: int
    behind: dict[str, list[str]]


def _briefing(page: Page, answers: dict[str, list[str]]) -> Briefing:
    def only(*asked: Question) -> dict[str, list[str]]:
        return {QUESTIONS[k]: answers[QUESTIONS[k]] for k in asked if QUESTIONS[k] in answers}

    cautions, most = cautions_of(page), _MOST_CAUTIONS + required_cautions(page)
    shown = cautions[:most], len(cautions[most:])
    if not page.headline:
        return Briefing(answers, None, {}, *shown, {})
    fan, behind = (
        projections.fan_picture(page, page.headline),
        only("status", "certainty", "drivers"),
    )
    return Briefing(only("counts", "future"), fan, only("remedies"), *shown, behind)


def population_report(summary: Summary, front: FrontMatter, fingerprint: str) -> Document:
    page = Page(summary, front)
    own = [part.load() for family in FAMILIES for part in family.sections]
    sections = sorted([*_SECTIONS, *own], key=lambda section: section.ORDER)
    built = [(section.TITLE, section.build(page)) for section in sections]
    contents = [content for _, content in built]

    methods: list[Block] = [block for content in contents for block in content.methods]
    if sources := sorted({source for content in contents for source in content.sources}):
        methods += [Heading("Sources"), Bullets(sources)]
    answers = {
        question: texts
        for key, question in QUESTIONS.items()
        if (texts := [text for each in contents for asked, text in each.answers if asked == key])
    }
    group = page.population.group
    values = {
        "population": page.population,
        "verdict": verdict(page),
        "briefing": _briefing(page, answers),
        "sliders": what_if.sliders(page),
        "group_page": group and f"groups/{slug(group)}.html",
        "fingerprint": fingerprint,
        # For a study's own templates.
        "answers": answers,
        "warnings": warnings_of(page),
        "skipped": not_run(page),
    }
    story = [(title, content.blocks) for title, content in built]
    detail = [(title + ", in detail" * bool(c.blocks), c.detail) for title, c in built]
    return Document(
        "report.html", front, values, story, [*detail, ("Methods", methods)], _ESSENTIAL
    )
