"""Reports made without Snakemake, and their text."""

import html
import re

from salmonpva import api
from salmonpva.base.names import slug
from salmonpva.base.tables import ResultTables
from salmonpva.study.report.group.document import group_report
from salmonpva.study.report.index import render_index
from salmonpva.study.report.population import population_report


def reports(config, folder=None):
    """Each population's HTML. With a folder, they and their index are saved there too."""
    study = api.load_study(config)
    plan, summaries = study._plan, {name: study._summary(name) for name in study.populations}
    pages = {
        name: population_report(summary, plan.front, "0" * 12).html()
        for name, summary in summaries.items()
    }
    if folder:
        (folder / "reports").mkdir(parents=True)
        (folder / "reports/groups").mkdir()
        groups = list(map(study._group, study.groups))
        for group in groups:
            page = group_report(group, plan.front, "0" * 12).html()
            (folder / f"reports/groups/{slug(group.group.name)}.html").write_text(page, "utf-8")
        index = render_index(plan.record, plan.front, ResultTables(), summaries.values(), groups)
        (folder / "index.html").write_text(index, encoding="utf-8")
        for name, page in pages.items():
            (folder / "reports" / f"{slug(name)}.html").write_text(page, encoding="utf-8")
    return pages


def text_of(page):
    page = page.replace("<wbr>", "")
    bare = re.sub(r"<(style|script).*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)
    return " ".join(html.unescape(bare).split())


def first_page(page):
    return text_of(page[page.index('<section class="first-page"') : page.index("<nav")])
