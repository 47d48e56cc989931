"""Gather and check what the study adds to its reports."""

import base64
from pathlib import Path

from salmonpva import RELEASE_YEAR
from salmonpva.base.faults import Fault, InputError, refuse
from salmonpva.base.notes import Note
from salmonpva.data.check.findings import Findings
from salmonpva.data.read.sheets import read_bytes
from salmonpva.engine.context import Context
from salmonpva.engine.headline import Headline
from salmonpva.pages.front import FrontMatter
from salmonpva.study.settings import StudyConfig
from salmonpva.study.templates import MOST_ASSET_BYTES, template_files

_IMAGE_TYPES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".svg": "svg+xml"}
_LARGEST_LOGO = 2_000_000
_STALE, _BEHIND = 10, 5  # years before the present, and before the study's latest count


def front_matter(config: StudyConfig, context: Context) -> FrontMatter:
    report, findings = config.report, context.findings
    logo, templates, assets = "", dict[str, str](), dict[str, str]()
    try:
        logo = _logo(report.logo, findings.inputs) if report.logo else ""
        if report.templates:
            templates, assets = _templates(report.templates, findings)
    except InputError as error:
        findings.faults += error.faults
    text = {
        found: words
        for name, words in report.text.items()
        for found in context.checked.roster.resolve([name], "report.text")
    }
    headline = config.headline
    led = [m.each_rrs() for name, m in config.analyses.items() if headline.analysis in (None, name)]
    if headline.rrs is not None and not any(rrs is None or headline.rrs in rrs for rrs in led):
        problem = f"headline.rrs is {headline.rrs:g}, which the analysis does not run"
        findings.faults.append(Fault(problem, "Add it to the analysis's 'rrs', or remove it."))
    ends = [year for each in context.checked.populations for year in each.counts.years[-1:]]
    return FrontMatter(
        title=config.title,
        headline=Headline(**dict(headline)),
        author=report.author,
        agency=report.agency,
        logo=logo,
        caveat=report.caveat,
        text=text,
        templates=templates,
        notes=tuple(dict.fromkeys(findings.notes)),
        long_ago=max([RELEASE_YEAR - _STALE, *(int(y) - _BEHIND for y in ends)]),
        frameworks=tuple(report.frameworks),
        full_detail=report.detail == "full",
        assets=assets,
    )


def _logo(file: str, inputs: list[str]) -> str:
    kind, content = _IMAGE_TYPES.get(Path(file).suffix.lower()), read_bytes(file)
    if kind is None or len(content) > _LARGEST_LOGO:
        raise refuse("the logo cannot be used", "Give a PNG, JPEG or SVG file under 2 MB.", file)
    inputs.append(file)
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _templates(folder: str, findings: Findings) -> tuple[dict[str, str], dict[str, str]]:
    """The templates' text, and the content of the files that they load."""
    found = template_files(folder)
    if not found.templates:
        raise refuse("there is no template in this folder", "Check report.templates.", folder)
    templates = {name: _template(file) for name, file in found.templates.items()}
    assets = {
        name: base64.b64encode(read_bytes(file)).decode()
        for name, file in sorted(found.assets.items())
    }
    findings.inputs += [*found.templates.values(), *found.assets.values()]
    for address in sorted(found.unusable):
        message = (
            f"A template loads {address}, which the PDFs and the audit trail leave out. Put the"
            " file in the templates folder, and give its path from there. The folder's images,"
            f" fonts, style sheets and scripts may come to {MOST_ASSET_BYTES // 10**6} MB in all."
        )
        findings.notes.append(Note("warning", message))
    return templates, assets


def _template(file: str) -> str:
    import jinja2

    try:
        text = read_bytes(file).decode("utf-8-sig")
        jinja2.Environment().parse(text)
    except UnicodeError:
        raise refuse("the template is not UTF-8", "Save it as UTF-8.", file) from None
    except jinja2.TemplateSyntaxError as error:
        raise refuse(str(error).rstrip("."), "Fix the template.", file, error.lineno) from None
    return text
