"""A machine for which the PDF library has no wheel."""

import os
import re
import sys

import pytest
from support.runs import configure, make_study, run, set_count
from support.studies import command, write_tables

from salmonpva import api
from salmonpva.pages.pdf import to_pdf
from salmonpva.pages.pdf_support import NO_PDF, can_write_pdf


def test_asking_for_a_pdf_says_why_there_is_none(monkeypatch, request):
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    can_write_pdf.cache_clear()
    request.addfinalizer(can_write_pdf.cache_clear)
    with pytest.raises(api.InputError, match=r"plutoprint, is not installed.*\.html file"):
        to_pdf("<p>Alder</p>")


@pytest.mark.workflow
def test_a_run_gives_all_else_with_one_message_no_dead_link_and_no_old_pdf(tmp_path, monkeypatch):
    study = make_study(tmp_path / "study", "Alder")
    data = write_tables(study / "data", populations="population,group\nAlder,East\n")
    configure(study, data={t: f"data/{t}.csv" for t in ("escapement", "ages", "harvest", *data)})
    results = study / "results"
    assert NO_PDF not in run(study)
    assert len(list(results.rglob("*.pdf"))) == 2

    (tmp_path / "plutoprint.py").write_text("raise ModuleNotFoundError('plutoprint')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    set_count(study, "Alder", 2000, 77)
    said = run(study)
    assert said.count("plutoprint") == said.count(NO_PDF) == 1
    assert not list(results.rglob("*.pdf"))
    links = [
        page.parent / link
        for page in results.rglob("*.html")
        for link in re.findall(r'<a [^>]*href="([^"#:]+)["#]', page.read_text(encoding="utf-8"))
    ]
    assert {"Alder.html", "East.html"} <= {link.name for link in links}
    assert all(link.exists() for link in links)
    command(study, "salmonpva", "verify", "results")
