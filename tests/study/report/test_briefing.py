"""What a manager gets: a first page that stands alone, a short PDF, and a report for the group."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from support.groups import flat, neighbours
from support.reports import reports, text_of
from support.studies import QUICK, ROOT, example, river, write_tables

from salmonpva import api
from salmonpva.engine.tables import GROUP_RISK_TABLE
from salmonpva.study.report.group.document import group_report
from salmonpva.study.report.population import population_report

poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is absent")
METHODS = ("dynamic", "bayesian_ricker", "capm", "count_based")


def document(config, name="Alder"):
    study = api.load_study(config)
    return population_report(study._summary(name), study._plan.front, "0" * 12)


def sheets(report):
    text = subprocess.check_output(["pdftotext", "-", "-"], input=report.pdf()).decode()
    return [" ".join(sheet.split()) for sheet in text.split("\f")[:-1]]


@pytest.fixture
def troubled(tmp_path):
    tables = river(years=17, a=1.3, sigma=0.6)
    tables["escapement"].loc[8, "natural"] = 0
    tables["escapement"].loc[10:, "hatchery"] = 5000
    tables["harvest"].loc[5, "rate"] = None
    analyses = {name: {"method": name, **QUICK} for name in METHODS}
    return {"data": write_tables(tmp_path, **tables), "analyses": analyses, "fill": ["harvest"]}


@poppler
def test_page_one_is_a_whole_briefing_and_the_detail_is_asked_for(troubled):
    report = document(troubled)
    first = re.search(r'(?s)<section class="first-page".*?</section>', report.html())[0]
    assert first.count("<figure>") == 1
    assert "threshold" in text_of(re.search(r"(?s)<figure>.*</figure>", first)[0]).lower()
    assert first.count("<li>") == 3
    brief = sheets(report)
    for words in ("risk of extinction", "Read with care", "The data notes have"):
        assert words in brief[0]
    assert brief[1].startswith("Behind the answer")

    full = sheets(document(troubled | {"report": {"detail": "full"}}))
    assert len(brief) <= 10 < len(full)
    folded = re.findall(r"<summary><h2[^>]*>(.*?)</h2>", report.html())
    assert "Methods" in folded
    assert [title for title in folded if text_of(title) not in " ".join(full)] == []
    assert "Chilcote" in " ".join(full)
    assert "Chilcote" not in " ".join(brief)


@poppler
def test_a_pdf_keeps_to_ten_pages_and_says_what_it_leaves_out(tmp_path):
    scenarios = {f"rate {n}": {"harvest": n / 200} for n in range(150)}
    analysis = {"method": "bayesian_ricker", "scenarios": scenarios, "draws": 30, "replicates": 1}
    frameworks = ["noaa", "escapement_goals", "wsp", "cosewic", "iucn"]
    config = {"data": write_tables(tmp_path, **river()), "report": {"frameworks": frameworks}}
    found = sheets(document(config | {"analyses": {"x": analysis | {"years": 10}}}))
    assert len(found) <= 10
    assert "this PDF leaves out" in " ".join(found)


@pytest.mark.slow
@poppler
def test_willamette_leads_with_the_sea_lions_that_it_has():
    config = example("config")
    config["analyses"] = {name: analysis | QUICK for name, analysis in config["analyses"].items()}
    first, second, *_ = sheets(document(config, "McKenzie"))
    assert re.search("The figure is from [^.]* “max sea lions”", first)
    assert second.startswith("Behind the answer")


def group_study(folder, **config):
    tables = neighbours(4, 0.5, a=1.6)
    tables["escapement"] = tables["escapement"].query("population != 'P3' or year == 2029")
    tables["populations"]["subgroup"] = ["North", "North", "<South>", "<South>"]
    analyses = {"x": {"method": "bayesian_ricker", **QUICK}}
    return {"data": write_tables(folder, **tables), "analyses": analyses} | config


@poppler
def test_a_groups_report_opens_with_its_answer_and_drops_nobody(tmp_path):
    study = api.load_study(group_study(tmp_path, recovery={"share": 1, "risk": 0.999}))
    summary = study._group("Coast")
    report = group_report(summary, study._plan.front, "0" * 12)
    printed = sheets(report)
    assert "The recovery rule is not known to be met" in printed[0]
    assert "In the way: P3 (unknown)" in printed[0]
    one = summary.tables.rows(GROUP_RISK_TABLE, horizon=100, at_least=1)[0]["probability"]
    said = re.search(r"at least one of the 3 is lost is (?:about )?(\d+)%", printed[0])
    assert int(said[1]) == pytest.approx(100 * one, abs=2.5)
    page = report.html()
    assert "<South>" not in page
    assert "<South>" in text_of(page)
    drawn = [text_of(figure) for figure in re.findall(r"(?s)<figure>.*?</figure>", page)]
    assert any(
        "smoothed" in text.lower() and all(f"P{n}" in text for n in range(4)) for text in drawn
    )
    assert not re.findall(r"\b(nan|None|[a-z]+_[a-z_]+)\b", text_of(page))


@pytest.mark.slow
@poppler
def test_a_large_groups_panels_leave_no_page_empty_and_its_names_lose_what_they_share(tmp_path):
    rows = pd.MultiIndex.from_product(
        [[f"Creek {n} above the falls" for n in range(27)], range(2000, 2012)],
        names=["COMMON_POPULATION_NAME", "BROOD_YEAR"],
    ).to_frame()
    rows["NUMBER_OF_SPAWNERS"] = np.random.default_rng(1).integers(100, 900, len(rows))
    rows = rows.assign(ESU="Coast", SPECIES="Chinook", RUN_TIMING="Fall-run", FRACWILD=1)
    study = api.load_study({"data": write_tables(tmp_path, noaa=rows), "analyses": {}})
    printed = sheets(group_report(study._group("Coast"), study._plan.front, ""))
    assert min(map(len, printed)) > 100
    assert "Creek 26" in " ".join(printed)
    assert "Fall-run" not in " ".join(printed)


def test_the_index_opens_with_each_groups_categories_and_links_to_its_report(tmp_path):
    safe, doomed = {"sigma": 0.1}, {"b": 10, "sigma": 0.1}
    parameters = {"A": safe, "B": doomed, "C": doomed, "D": safe, "E": safe}
    about = {"group": ["East", "East", "East", "West", ""]}
    reports(flat(tmp_path, parameters, about=about, replicates=1000), tmp_path)
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    table = re.search(r"(?s)<table.*?</table>", index)[0]
    cells = [re.findall(r"(?s)<t[hd][ >].*?</t[hd]>", row) for row in table.split("<tr")[1:]]
    head, *rows = [list(map(text_of, row)) for row in cells]
    found = pd.DataFrame(rows, columns=head).set_index("Group")[["Very high", "Very low", "All"]]
    assert found.T.to_dict("list") == {
        "Whole study": ["2", "3", "5"],
        "East": ["2", "1", "3"],
        "West": ["", "1", "1"],
        "No group": ["", "1", "1"],
    }
    links = set(re.findall(r'href="(reports/groups/[^"]*\.html)"', index))
    assert len(links) == 2
    assert all((tmp_path / link).exists() for link in links)


@pytest.mark.parametrize("kept", ["*", "report.html", "blocks.html", "base.html", "index.html"])
def test_templates_copied_from_a_release_still_show_everything(tmp_path, kept):
    shutil.unpack_archive(ROOT / "tests/released/templates_1.zip", tmp_path / "all")
    (tmp_path / "own").mkdir()
    for file in (tmp_path / "all").glob(kept):
        shutil.copy(file, tmp_path / "own")
    config = group_study(tmp_path, report={"templates": str(tmp_path / "own")})
    page = reports(config | {"select": {"populations": ["P0"]}}, tmp_path)["P0"]
    for words in ("risk of extinction", "What if?", "Falcy"):
        assert words in text_of(page)
    assert "%" in text_of((tmp_path / "index.html").read_text(encoding="utf-8"))
