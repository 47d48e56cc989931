import re
import shutil
import subprocess
import time

import pytest
from support.reports import text_of
from support.studies import QUICK, river, rivers, write_tables

from salmonpva import api
from salmonpva.pages.blocks import Grid, Heading
from salmonpva.pages.pdf import to_pdf
from salmonpva.pages.render import render
from salmonpva.study.report.group.document import group_report
from salmonpva.study.report.population import Briefing, population_report
from salmonpva.study.report.verdict import Verdict

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is absent")
RIGHT_MARGIN = 612 - 19 / 25.4 * 72


def read(pdf, option):
    return subprocess.check_output(["pdftotext", option, "-", "-"], input=pdf).decode()


def lines_by_page(pdf):
    """Each page's lines, less its number, which is checked."""
    sheets = read(pdf, "-layout").split("\f")[:-1]
    for number, sheet in enumerate(sheets, 1):
        *lines, last = [" ".join(line.split()) for line in sheet.splitlines() if line.strip()]
        assert last == f"Page {number} of {len(sheets)}"
        yield lines


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "name"),
    [("bayesian_ricker", "a rather long name for scenario"), ("capm", "fewer nets at")],
)
def test_pages_are_numbered_with_no_stranded_heading_or_clipped_text(tmp_path, method, name):
    scenarios = {f"{name} {n}": {"harvest": n / 10} for n in range(6)}
    analysis = {"method": method, "rrs": [1, 0], "years": 150, "scenarios": scenarios, **QUICK}
    data = write_tables(tmp_path, **river(years=70, a=2, sigma=0.7))
    study = api.load_study(
        {"data": data, "analyses": {"x": analysis}, "report": {"detail": "full"}}
    )
    report = population_report(study._summary("Alder"), study._plan.front, "")
    page = report.html()
    headings = {text_of(heading) for heading in re.findall(r"<h[23].*?</h[23]>", page)}
    pdf = report.pdf()
    for lines in lines_by_page(pdf):
        assert lines[-1] not in headings
        assert not lines[0].startswith("Figure")
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', read(pdf, "-bbox")))) <= RIGHT_MARGIN + 1


def test_wherever_a_long_table_starts_it_keeps_its_heading_and_the_footer_has_company(tmp_path):
    study = api.load_study({"data": write_tables(tmp_path, **river()), "analyses": {}})._plan
    table = Grid("Counts.", ["Year", "Fish"], [[f"y{n}", "1"] for n in range(30)])
    starts = set()
    for filler in range(20, 66):
        page = render(
            "report.html",
            study.front,
            population=study.assessments["Alder"].population,
            verdict=Verdict("", ""),
            sections=[("Before", ["Words."] * filler), ("Title", [Heading("Part"), table, "End."])],
            briefing=Briefing({}, None, {}, [], 0, {}),
            **{"sliders": None, "group_page": "", "fingerprint": ""},
        )
        pages = list(lines_by_page(to_pdf(page)))
        (first,) = (lines for lines in pages if "Title" in lines)
        assert {"Part", "Table 1. Counts.", "y0 1", "y1 1"} <= set(first)
        assert sum(line.startswith("y") for lines in pages for line in lines) == 30
        assert "End." in pages[-1]
        starts.add((first[0] == "Title", "y29 1" in first))
    assert {(True, True), (False, False)} <= starts  # moved to a new page, and run over one


def test_a_pdf_has_the_same_bytes_a_second_later():
    first = to_pdf("<p>Alder</p>")
    time.sleep(1.01)
    assert to_pdf("<p>Alder</p>") == first


def test_a_pdf_opens_no_file_and_says_what_it_left_out(tmp_path):
    (tmp_path / "a.css").write_text("p::after { content: 'Private' }")
    words = read(to_pdf(f'<link rel="stylesheet" href="{tmp_path.as_uri()}/a.css"><p>.'), "-raw")
    assert "Private" not in words
    assert "This PDF leaves out" in words


@pytest.mark.slow
def test_long_words_wrap_and_do_not_shrink_a_pdf(tmp_path):
    def heights(word):
        """Of the type, in the text of each report."""
        scenarios = {f"{word}{n}": {"harvest": n / 10} for n in range(3)}
        groups = f"population,group\n{word},G{word}\nBirch,G{word}\n"
        config = {
            "title": word,
            "data": write_tables(tmp_path, **rivers(word, "Birch"), populations=groups),
            "analyses": {"x": {"method": "bayesian_ricker", "scenarios": scenarios, **QUICK}},
            "report": {"caveat": f"See https://example.org/{word}", "detail": "full"},
        }
        study = api.load_study(config)
        front = study._plan.front
        for report in (
            population_report(study._summary(word), front, ""),
            group_report(study._group(f"G{word}"), front, ""),
        ):
            boxes = read(report.pdf(), "-bbox")
            assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) <= RIGHT_MARGIN + 1
            top, bottom = re.search(r'yMin="([\d.]+)".*yMax="([\d.]+)">Made<', boxes).groups()
            yield round(float(bottom) - float(top), 2)

    assert list(heights("Willamette" * 30)) == list(heights("Alder"))


def test_fonts_are_embedded_without_passing_through_pythons_memory(monkeypatch):
    """If they did, some batches of reports would crash as their process ended."""
    from_python = []
    monkeypatch.setattr("plutoprint.ResourceData", lambda *data: from_python.append(data))
    pdf = to_pdf("<p style='font-family: DejaVu Sans'>Alder")
    assert b"DejaVuSans" in subprocess.check_output(["pdffonts", "-"], input=pdf)
    assert not from_python
