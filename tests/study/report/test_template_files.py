"""What a study's templates load is an input, which the audit trail keeps."""

import base64
import re
import shutil
import subprocess

import pytest
from support.runs import configure, digests_of, make_study, run

from salmonpva import api
from salmonpva.base.files import write
from salmonpva.pages.assets import kept_name, path_of
from salmonpva.study import templates
from salmonpva.study.audit.inputs import plan_and_keep, trail_of
from salmonpva.study.report.population import population_report
from salmonpva.study.settings import load_config

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is absent")


def picture(words):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="30">'
        f'<text y="20" font-family="DejaVu Sans">{words}</text></svg>'
    )


def words_in(pdf):
    return " ".join(subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode().split())


@pytest.fixture
def study(tmp_path, monkeypatch):
    folder = make_study(tmp_path / "study", "Alder", analyses={}, report={"templates": "own"})
    monkeypatch.chdir(folder)
    return folder


def show(study, markup):
    markup = markup.replace("OUT", (study.parent / "my maps").as_uri())
    write(
        study / "own/report.html",
        '{% extends "salmonpva/report.html" %}{% block footer %}' + markup + "{% endblock %}",
    )


def drawn():
    study = api.load_study("config.yaml")
    return population_report(study._summary("Alder"), study._plan.front, "")


def warnings():
    return [note.message for note in api.load_study("config.yaml")._plan.front.notes]


def audit_of(study):
    config = load_config(["config.yaml"])
    for path, content in trail_of(config, plan_and_keep(config)[1], {}).files.items():
        write(study.parent / path, content)
    return study.parent / "audit"


@pytest.mark.parametrize(
    ("markup", "file"),
    [
        ('<img src="Alder.svg">', "study/own/Alder.svg"),
        ('<img src="maps/{{ population.name }}.svg">', "study/own/maps/Alder.svg"),
        ('<img src="OUT/Alder.svg">', "my maps/Alder.svg"),
        ('<img src="OUT/../study/own/Alder.svg">', "study/own/Alder.svg"),
        ("<img src='OUT/{{ population.name }}.svg'>", "my maps/Alder.svg"),
        ('{% set at = "OUT" %}<img src="{{ at }}/{{ population.name }}.svg">', "my maps/Alder.svg"),
        (
            '<p style="height: 30px; background: url(OUT/Alder.svg) no-repeat"></p>',
            "my maps/Alder.svg",
        ),
        ('<link rel="stylesheet" href="OUT/brand.css"><p class="map"></p>', "my maps/Alder.svg"),
    ],
)
def test_an_image_is_an_input_and_the_audit_trail_draws_its_own_copy(
    study, monkeypatch, markup, file
):
    image = study.parent / file
    css = ".map { height: 30px; background: url('Alder.svg') no-repeat }"
    write(study.parent / "my maps/brand.css", css)
    write(image, picture("Weir"))
    show(study, markup)
    report, audit = drawn(), audit_of(study)
    pdf, page, digests = report.pdf(), report.html(), digests_of(load_config(["config.yaml"]))
    assert "Weir" in words_in(pdf)
    assert "file:" not in page
    assert not warnings()

    write(image, picture("Ladder"))
    changed = digests_of(load_config(["config.yaml"])).items() - digests.items()
    assert {stem for stem, _ in changed} == {"_study/front", "_study/trail"}
    assert "Ladder" in words_in(drawn().pdf())

    monkeypatch.chdir(audit)
    assert (drawn().pdf(), drawn().html()) == (pdf, page)
    assert all(file.startswith("inputs/") for file in api.load_study("config.yaml")._plan.inputs)


@pytest.mark.parametrize("sign", ["manifest.json", "inputs/templates/_linked/other.svg"])
def test_a_copy_of_the_audit_trail_reads_no_outside_file_that_it_lacks(study, monkeypatch, sign):
    show(study, '<img src="OUT/late.svg">')
    before, audit = warnings(), audit_of(study)
    write(audit / sign, picture(""))
    write(study.parent / "my maps/late.svg", picture("Private"))
    assert "Private" in words_in(drawn().pdf())
    monkeypatch.chdir(audit)
    assert "Private" not in words_in(drawn().pdf())
    assert warnings() == before


@pytest.mark.parametrize("address", ["lost.png", "../beside.svg", "file:///lost/map.png"])
def test_a_file_that_is_no_input_is_named_and_its_address_stays_in_the_html(study, address):
    write(study / "beside.svg", picture("Beside"))
    show(study, f'<img src="{address}"><a href="followed.png">Link</a>')
    (warning,) = warnings()
    assert warning.startswith(f"A template loads {address}, which")
    assert f'src="{address}"' in drawn().html()
    assert f"This PDF leaves out {address}." in words_in(drawn().pdf())


def test_an_image_on_the_web_is_named_when_the_study_is_checked(study):
    show(study, '<img src="https://example.org/map.png">')
    assert "loads https://example.org/map.png, which" in warnings()[0]


def test_images_beyond_the_limit_are_named(study, monkeypatch):
    monkeypatch.setattr(templates, "MOST_ASSET_BYTES", 2 * len(picture("a")) - 1)
    for name in "ab":
        write(study / f"own/{name}.svg", picture(name))
    show(study, '<img src="a.svg"><img src="b.svg">')
    (warning,) = warnings()
    assert "loads b.svg" in warning
    assert base64.b64encode(picture("a").encode()).decode() in drawn().html()


def test_the_logo_may_be_among_the_templates(study, monkeypatch):
    write(study / "own/logo.svg", picture("Agency"))
    show(study, '<img src="logo.svg">')
    configure(study, report={"templates": "own", "logo": "own/logo.svg"})
    monkeypatch.chdir(audit_of(study))
    assert len(re.findall("Agency", words_in(drawn().pdf()))) == 2


def test_an_image_removed_while_the_study_is_read_stops_the_run(study):
    write(study / "own/map.svg", picture("Weir"))
    show(study, '<img src="map.svg">')
    config = load_config(["config.yaml"])
    _, contents = plan_and_keep(config)
    (study / "own/map.svg").unlink()
    with pytest.raises(api.InputError, match="changed while it was being read"):
        trail_of(config, contents, {})


@pytest.mark.parametrize("address", ["file:///C:/My%20maps/a.png", r"C:\My maps\a.png"])
def test_a_windows_address_is_kept_under_a_name_that_any_disk_takes(address):
    assert path_of(address) == "C:/My maps/a.png"
    assert kept_name(path_of(address)) == "_linked/C_/My maps/a.png"


@pytest.mark.workflow
def test_a_run_redraws_a_changed_image_and_its_audit_trail_gives_the_same_pdf(study):
    image, pdf = study.parent / "my maps/map.svg", "results/reports/Alder.pdf"
    show(study, '<img src="OUT/map.svg">')
    for words in ("Weir", "Ladder"):
        write(image, picture(words))
        run(study)
        assert words in words_in((study / pdf).read_bytes())
    write(image, picture("Private"))
    copy = shutil.copytree(study / "results/audit", study.parent / "copy")
    run(copy)
    assert (copy / pdf).read_bytes() == (study / pdf).read_bytes()
