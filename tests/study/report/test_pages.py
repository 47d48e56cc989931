import re

import numpy as np
import pandas as pd
import pytest
from support.reports import first_page, reports, text_of
from support.studies import (
    QUICK,
    command,
    example,
    faults,
    river,
    rivers,
    save_config,
    write_tables,
)

from salmonpva.base.names import slug

RICKER = {"method": "bayesian_ricker", **QUICK}
NOT_FOR_READERS = re.compile(r"\b(nan|NaN|inf|None|[a-z]+_[a-z_]+(?!\.csv))\b")


def report(folder, tables, analyses, **config):
    page = reports({"data": write_tables(folder, **tables), "analyses": analyses} | config)["Alder"]
    assert not NOT_FOR_READERS.findall(text_of(page))
    return page


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        (
            {},
            ["Very low risk of extinction: under 0.3% in 100 years", "lowest category already"],
            "scenario",
        ),
        (
            {"survival": 0.05},
            ["Very high risk of extinction: over 99.7%", "no more than two points lower"],
            "100%",
        ),
        ({"years": 30}, ["Risk within 30 years", "over 100 years has a category"], "Very low"),
        ({"harvest": 0.7}, ["Harvest takes 70%", "with no harvest"], "lowest category"),
        (
            {"scenarios": {"hard": {"harvest": 0.8}, "no_nets": {"harvest": 0}}},
            ["“no nets”, lowers the risk"],
            "raises",
        ),
        (
            {"broods": {"minimum": 99}},
            ["cannot be estimated", "needs 99 usable broods and has 26"],
            "How sure",
        ),
        ({"broods": {"last": 1999}}, ["rests on only 10 broods"], "Not run"),
    ],
    ids=["no risk", "certain", "short", "one scenario", "two scenarios", "no fit", "few broods"],
)
def test_the_first_page_stays_true_at_the_edges(tmp_path, settings, said, unsaid):
    text = first_page(report(tmp_path, river(), {"x": RICKER | settings}))
    assert [words for words in said if words not in text] == []
    assert unsaid not in text


def test_filled_data_zeros_and_hatchery_fish_are_warned_of_on_the_first_page(tmp_path):
    tables = river()
    tables["escapement"].loc[12, "natural"] = 0
    tables["escapement"].loc[20:, "hatchery"] = 5000
    tables["harvest"].loc[5, "rate"] = np.nan
    text = first_page(report(tmp_path, tables, {"x": RICKER | {"rrs": 0}}, fill=["harvest"]))
    for warning in ("interpolated", "hides the worst years", "are hatchery fish"):
        assert warning in text


def test_warnings_that_differ_only_in_a_count_are_one_and_the_headlines_come_first(tmp_path):
    analyses = {
        "x": RICKER | {"broods": {"last": 2001}},
        "y": RICKER | {"broods": {"last": 1999}},
        "z": {"method": "count_based", **QUICK},
    }
    tables = river(years=70)  # so long that one zero leaves the trend a fair fit, with no warning
    tables["escapement"].loc[25, "natural"] = 0
    text = first_page(report(tmp_path, tables, analyses, headline={"analysis": "z"}))
    merged = "The fit rests on only 10 or 12 broods. (X and Y)"
    assert text.index("A count of zero is taken as half a fish") < text.index(merged)


@pytest.mark.parametrize(("recent", "said"), [(1.06, True), (0.94, False)])
def test_a_recent_turn_is_told_beside_a_long_decline(tmp_path, recent, said):
    steps = np.repeat([0.9, recent], [30, 16]) * np.random.default_rng(0).lognormal(0, 0.05, 46)
    counts = {"year": 1970 + np.arange(46), "spawners": (1e5 * steps.cumprod()).round()}
    table = pd.DataFrame({"population": "Alder"} | counts)
    text = first_page(report(tmp_path, {"escapement": table}, {}))
    assert "From 1970 to 2015, natural spawners fell" in text
    assert ("2003–2015, natural spawners changed by +" in text) == said


def test_disagreement_is_told_only_under_one_criterion(tmp_path):
    analyses = {"x": RICKER, "y": RICKER | {"survival": 0.2}}
    assert "disagree on the category" in first_page(report(tmp_path, river(), analyses))
    analyses["y"] |= {"qet": 20}
    assert "disagree" not in first_page(report(tmp_path, river(), analyses))


@pytest.mark.parametrize(
    "counts",
    [
        [7],
        [0, 0, 0, 0, 0, 0],
        [50] * 12,
        [0, 0, 1, 0, 2, 0, 1],
        [1e11, 1, 1e9, 3, 1e10, 2, 1e8, 5, 9],
        [np.nan] * 3,
    ],
    ids=["one", "all zero", "constant", "nearly none", "wild", "blank"],
)
def test_any_series_of_counts_gives_a_clean_report(tmp_path, counts):
    table = pd.DataFrame(
        {"population": "Alder", "year": 2000 + np.arange(len(counts)), "spawners": counts}
    )
    page = report(tmp_path, {"escapement": table}, {"x": {"method": "count_based", **QUICK}})
    assert "How is the population doing?" in first_page(page)


@pytest.mark.parametrize("name", ["coho", "maine", "snow"])
def test_the_examples_give_clean_reports_with_described_figures(name):
    config = example(name)
    config["select"] = {"populations": ["Grays"]} if name == "coho" else {}
    config["analyses"] = {key: analysis | QUICK for key, analysis in config["analyses"].items()}
    (page,) = reports(config).values()
    assert not NOT_FOR_READERS.findall(text_of(page))
    assert (
        page.count("<figure>")
        == page.count("<figcaption>")
        == page.count('role="img" aria-label="')
        > 1
    )
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert not re.findall(r'(?:src|href)="(?:https?:)?//', page)


def test_a_study_adds_its_own_mark_text_and_templates(tmp_path):
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    (tmp_path / "own").mkdir()
    template = tmp_path / "own" / "report.html"
    template.write_text(
        '{% extends "salmonpva/report.html" %}{% block footer %}Draft only{% endblock %}'
    )
    mark = {
        "author": "Stock Assessment Unit",
        "agency": "Rivers & Seas",
        "logo": str(tmp_path / "logo.svg"),
        "text": {"alder": "A <dam> came out.\n\n{{ 6 * 7 }}"},
        "templates": str(tmp_path / "own"),
    }
    page = report(tmp_path, river(), {}, report=mark)
    assert 'src="data:image/svg+xml;base64,' in page
    for words in (
        "Stock Assessment Unit, Rivers & Seas",
        "A <dam> came out. {{ 6 * 7 }}",
        "Draft only",
    ):
        assert words in text_of(page)
    template.write_text("\n{% block %}")
    assert "report.html, row 2" in faults(
        {"data": write_tables(tmp_path, **river()), "report": mark}
    )


@pytest.mark.slow
def test_any_name_gets_its_own_report_and_stays_text(tmp_path):
    names = ["NA", "007", "Rivière Ste-Anne", "A/B", "../x", "{x}", "$a_b$", "<b>", "=1+1"]
    scenarios = {"$\\bad{$": {}, "<script>": {"start": 500}}
    analyses = {"=cmd|../y": {"method": "count_based", "scenarios": scenarios, **QUICK}}
    counts = rivers(*names, years=9)["escapement"]
    groups = pd.DataFrame({"population": names, "group": "<i>"})
    save_config(
        tmp_path,
        {
            "data": write_tables(tmp_path, escapement=counts, populations=groups),
            "analyses": analyses,
        },
    )
    command(tmp_path, "salmonpva", "run", "--cores", "2")

    folder = tmp_path / "results"
    assert len(list((folder / "reports").glob("*.pdf"))) == len(names)
    assert len(list(tmp_path.rglob("*.pdf"))) == len(names) + 1  # with the group's
    index = (folder / "index.html").read_text(encoding="utf-8")
    assert "<i>" not in index
    for name in names:
        page = (folder / "reports" / f"{slug(name)}.html").read_text(encoding="utf-8")
        assert text_of(re.search(r"<h1>.*</h1>", page)[0]) == name
        assert page.count("<script>") == 1  # our own
        assert "$\\bad{$" in text_of("".join(re.findall(r"<figure.*?<figcaption", page, re.DOTALL)))
        assert name in text_of(index)
    risk = pd.read_csv(folder / "tables" / "risk.csv", dtype=str, keep_default_na=False)
    assert set(risk.population) == {*names[:-1], "'=1+1"}
    assert set(risk.analysis) == {"'=cmd|../y"}


def test_a_population_that_has_vanished_is_never_called_safe(tmp_path):
    tables = river(years=36)
    tables["escapement"].loc[30:, "natural"] = 0
    analyses = {name: {"method": name, **QUICK} for name in ("capm", "count_based")}
    text = first_page(report(tmp_path, tables, analyses))
    assert text.startswith("Already below the threshold")
    assert "As projected: very high risk" in text
    assert "lowest category" not in text
