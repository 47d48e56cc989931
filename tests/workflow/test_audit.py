import json
import shutil
from importlib.metadata import version

import pandas as pd
import pytest
import yaml
from support.runs import (
    RICKER,
    configure,
    digests_of,
    forge,
    make_study,
    manifest_of,
    run,
    set_count,
    sha256,
)
from support.studies import ROOT, example, river, write_tables

import salmonpva
from salmonpva.base.faults import InputError
from salmonpva.cli.main import main
from salmonpva.data.settings import Source
from salmonpva.study.audit.inputs import plan_and_keep, trail_of
from salmonpva.study.audit.rows import changed_rows
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

pytestmark = pytest.mark.workflow


def test_the_manifest_lists_what_went_in_and_all_that_came_out(finished):
    results, manifest = finished / "results", manifest_of(finished / "results")
    assert (manifest["format"], manifest["seed"]) == (1, 1)
    assert manifest["settings"]["analyses"]["ricker"]["years"] == 100  # a default
    assert manifest["software"]["salmonpva"] == salmonpva.__version__
    assert manifest["software"]["numpy"] == version("numpy")
    assert len(manifest["software"]["code"]) == 64
    assert len(manifest["inputs"]) == 3
    for source in manifest["inputs"]:
        assert source["sha256"] == sha256(finished / source["file"])
        assert source["sha256"] == sha256(results / source["copy"])
    made = [*results.glob("tables/**/*.csv"), *results.glob("reports/*")]
    made += [results / "index.html", results / "audit/config.yaml"]
    listed = {results / path: output["sha256"] for path, output in manifest["outputs"].items()}
    assert listed == {file: sha256(file) for file in made}
    marks = {n: manifest["outputs"][f"reports/{n}.html"]["fingerprint"] for n in ("Alder", "Birch")}
    assert marks["Alder"] != marks["Birch"]
    for name, mark in marks.items():
        assert mark in (results / f"reports/{name}.html").read_text(encoding="utf-8")


def test_verify_names_each_changed_or_missing_file(study, capsys):
    results = study / "results"
    assert main(["verify", str(results)]) == 0
    (results / "reports/Birch.pdf").unlink()
    (results / "tables/extra.csv").touch()
    for path in ("tables/risk.csv", "audit/inputs/ages.csv"):
        (results / path).write_bytes((results / path).read_bytes().replace(b"1", b"2", 1))
    capsys.readouterr()
    assert main(["verify", str(results), "--rerun"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert set(lines[:4]) == {
        "Missing: reports/Birch.pdf",
        "Changed: tables/risk.csv",
        "Changed: audit/inputs/ages.csv",
        "Not from this run: tables/extra.csv",
    }
    assert lines[-1].startswith("Nothing was recomputed")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:200], "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: text.replace('"inputs"', '"other"'), "is damaged"),
        (lambda text: text.replace('"tables/risk.csv"', '"../config.yaml"'), "is damaged"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "from a later version"),
    ],
)
def test_an_unusable_manifest_is_a_plain_error(study, capsys, spoil, message):
    file = study / "results/audit/manifest.json"
    file.write_text(spoil(file.read_text(encoding="utf-8")), encoding="utf-8")
    assert main(["verify", str(study / "results")]) == 1
    assert message in capsys.readouterr().err


def test_a_results_folder_alone_reproduces_its_tables(tmp_path, capsys):
    folder = make_study(tmp_path / "study", "Alder")
    with (folder / "data/escapement.csv").open("a") as table:  # a note that cites its file
        table.write((folder / "data/escapement.csv").read_text().splitlines()[-1] + "\n")
    run(folder, "tables")
    assert "data/escapement.csv" in (folder / "results/tables/notes.csv").read_text()
    archive = shutil.move(folder / "results", tmp_path / "an archive")
    shutil.rmtree(folder)
    for file in archive.rglob("*.npz"):
        file.write_text("not to be trusted")
    assert main(["verify", str(archive), "--rerun", "--cores", "1"]) == 0
    assert "The new run gives the same tables." in capsys.readouterr().out

    # A forged table passes the hashes, and only recomputing finds it out.
    table = archive / "tables/risk.csv"
    table.write_text(table.read_text().replace(",25,", ",26,"))
    forge(archive, "tables/risk.csv")
    assert main(["verify", str(archive)]) == 0
    capsys.readouterr()
    assert main(["verify", str(archive), "--rerun", "--cores", "1"]) == 1
    said = capsys.readouterr().out
    assert "risk.csv differs from the new run's in 1 of 4 rows\n" in said
    assert "No report was compared, because the manifest lists none." in said


def rewrite_manifest(results, manifest):
    (results / "audit/manifest.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize("path", ["tables/risk.csv", "reports/Alder.pdf", "index.html"])
def test_a_result_that_the_manifest_does_not_list_fails(study, capsys, path):
    results = study / "results"
    shutil.rmtree(results / "work")
    for own in ("reports/mine.txt", "tables/~$risk.csv", "tables/.DS_Store"):
        (results / own).touch()
    assert main(["verify", str(results)]) == 0
    assert capsys.readouterr().out.startswith(
        "Not a result, and not checked: reports/mine.txt\nAll"
    )
    manifest = manifest_of(results)
    del manifest["outputs"][path]
    rewrite_manifest(results, manifest)
    assert main(["verify", str(results)]) == 1
    said = capsys.readouterr().out
    assert f"Not from this run: {path}\n" in said
    assert "as they were written" not in said


def test_a_rerun_names_each_forged_setting_table_and_report(study, capsys):
    results = study / "results"
    forged = ["index.html", "reports/Alder.html", "reports/Birch.pdf", "tables/risk.csv"]
    for path in forged:
        (results / path).write_bytes((results / path).read_bytes().replace(b"1", b"2", 1))
        forge(results, path)
    manifest = manifest_of(results)
    manifest["seed"] = 99
    manifest["settings"]["analyses"]["ricker"]["draws"] = 4000
    manifest["software"]["salmonpva"] = "0.1.9"  # which excuses nothing
    rewrite_manifest(results, manifest)
    assert main(["verify", str(results)]) == 0
    capsys.readouterr()
    assert main(["verify", str(results), "--rerun", "--cores", "1"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert sorted(line.split()[0] for line in lines if "from the new run's" in line) == forged
    assert [line.partition(": ")[2] for line in lines if line.startswith("A setting")] == [
        "seed: 99 → 1",
        "analyses.ricker.draws: 4000 → 100",
    ]
    assert lines[-1].startswith("The version differs: salmonpva 0.1.9")


def test_reports_that_cite_their_files_are_reproduced_and_templates_need_trust(tmp_path, capsys):
    folder = make_study(
        tmp_path, "Alder", "Birch", report={"templates": "own"}, on_error="skip_population"
    )
    results = folder / "results"
    (folder / "own").mkdir()
    (folder / "own/report.html").write_text("<p>{{ population.name }}, {{ fingerprint }}</p>")
    set_count(folder, "Birch", 2000, -1)
    run(folder)
    assert "data/escapement.csv" in (results / "index.html").read_text(encoding="utf-8")

    # As if another release of a library had made the report.
    page, manifest = results / "reports/Alder.html", manifest_of(results)
    listed = manifest["outputs"]["reports/Alder.html"]
    page.write_bytes(page.read_bytes().replace(listed["fingerprint"].encode(), b"0" * 16))
    listed.update(fingerprint="0" * 16, sha256=sha256(page))
    rewrite_manifest(results, manifest)
    (results / "reports/Alder.pdf").write_text("with the other fingerprint")
    forge(results, "reports/Alder.pdf")
    words = ["verify", str(results), "--rerun", "--cores", "1"]
    assert main([*words, "--trust-templates"]) == 0
    said = capsys.readouterr().out
    assert "The new run gives the same reports, in 2 files." in said
    assert "1 PDF could not be compared" in said

    # A run that drew this page would fail.
    copy, manifest = "audit/inputs/templates/report.html", manifest_of(results)
    (results / copy).write_text("{{ 1 / 0 }}")
    (listed,) = [source for source in manifest["inputs"] if source["copy"] == copy]
    listed["sha256"] = sha256(results / copy)
    rewrite_manifest(results, manifest)
    assert main(words) == 0
    assert "No report was compared, because the study has its own" in capsys.readouterr().out


@pytest.mark.parametrize("name", [*sorted(f.stem for f in ROOT.glob("config/*.yaml")), "defaults"])
def test_the_kept_config_loads_to_the_same_study(name, tmp_path, monkeypatch):
    given = example(name) if name != "defaults" else {"data": write_tables(tmp_path, **river())}
    study, contents = plan_and_keep(load_config([], given))
    for path, content in trail_of(study.config, contents, {}).files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(content)
    original = digests_of(study.config)
    monkeypatch.chdir(tmp_path / "audit")
    again = plan_study(load_config(["config.yaml"]))
    assert all(file.startswith("inputs/") for file in again.inputs)
    before, after = original, digests_of(again.config)
    for stem in ("_study/record", "_study/trail"):  # these cite the files by name
        del before[stem], after[stem]
    assert after == before


def test_inputs_with_one_name_and_odd_names_are_kept_apart(tmp_path):
    places = {"escapement": "a/t{1}.csv", "ages": "b/T{1}.csv", "harvest": "c/t{1}.csv"}
    for table, file in write_tables(tmp_path, **river()).items():
        (tmp_path / places[table]).parent.mkdir()
        shutil.move(file, tmp_path / places[table])
    (tmp_path / "logo.svg").write_text("<svg/>")
    data = {table: str(tmp_path / place) for table, place in places.items()}
    config = load_config([], {"data": data, "report": {"logo": str(tmp_path / "logo.svg")}})
    files = trail_of(config, plan_and_keep(config)[1], {}).files
    kept = yaml.safe_load(files["audit/config.yaml"])
    assert len({path.lower() for path in files}) == 5
    assert files[f"audit/{kept['report']['logo']}"] == b"<svg/>"
    for table, place in places.items():
        assert files[f"audit/{kept['data'][table]['file']}"] == (tmp_path / place).read_bytes()


def test_a_table_saved_while_it_is_read_stops_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(make_study(tmp_path, "Alder"))

    def plan_during_an_edit(config):
        study = plan_study(config)
        set_count(tmp_path, "Alder", 2000, 77)
        return study

    monkeypatch.setattr("salmonpva.study.audit.inputs.plan_study", plan_during_an_edit)
    with pytest.raises(InputError, match=r"escapement\.csv: it changed while it was being read"):
        plan_and_keep(load_config(["config.yaml"]))


def test_diff_names_the_rows_settings_and_versions_and_the_risks_that_moved(
    finished, study, capsys
):
    count = set_count(study, "Birch", 2000, 77)
    configure(study, analyses={"ricker": RICKER | {"harvest": 0.84}})
    run(study, "tables")
    file = study / "results/audit/manifest.json"
    file.write_text(file.read_text().replace(f'"numpy": "{version("numpy")}"', '"numpy": "9.9"'))
    assert main(["diff", str(finished / "results"), str(study / "results")]) == 0
    said = capsys.readouterr().out
    assert f"escapement.csv: changed, row 42 (Birch, 2000): natural {count:.0f} → 77\n" in said
    assert "Settings\n  analyses.ricker.harvest: recent → 0.84\nSoftware" in said
    assert f"numpy: {version('numpy')} → 9.9" in said
    assert "Of 6 risks in both, 6 moved by more" in said
    assert "Alder, ricker, rrs 1, ricker, base, qet by year 100: under 0.3% (very low) → " in said


def test_diff_tells_a_real_move_from_simulation_error(study, tmp_path, capsys):
    old, new = study / "results", shutil.copytree(study / "results", tmp_path / "new")
    risk = pd.read_csv(old / "tables/risk.csv").assign(probability=0.3, mc_se=0.01)
    # Three standard errors of a difference are 0.042.
    later = risk.assign(probability=[0.34, 0.26, 0.35, 0.3, 0.3, 0.3]).iloc[:5]
    for results, table in ((old, risk), (new, later)):
        table.to_csv(results / "tables/risk.csv", index=False)
        forge(results, "tables/risk.csv")
    assert main(["diff", str(old), str(new)]) == 0
    said = capsys.readouterr().out
    assert said.count("No change.") == 3
    assert "1 moved by more than simulation error (3 standard errors), 2 by less, and 2 not" in said
    assert "Birch, ricker: 1 risk removed" in said
    assert said.count("→") == 1
    assert "by year 100: 30% (very low) → 35%" in said


def test_rows_are_compared_whatever_their_order_and_format(tmp_path):
    table = river()["escapement"].head(4)
    table.to_csv(tmp_path / "old.csv", index=False, sep=";")
    later = table.assign(year=[1990, 1991, 1992, 1999], natural=[1, *table.natural[1:]])
    later.iloc[::-1, ::-1].assign(observer="crew").to_excel(tmp_path / "new.xlsx", index=False)
    lines = changed_rows(*(Source(file=str(tmp_path / name)) for name in ("old.csv", "new.xlsx")))
    assert [line.partition(":")[0] for line in lines] == [
        "added",
        "changed, sheet Sheet1, row 5 (1990, Alder)",
        "removed, row 5",
        "added, sheet Sheet1, row 2",
    ]
    assert lines[0].endswith("observer")
    assert lines[1].endswith("natural 800 → 1")


def test_capture_histories_are_compared_line_by_line(tmp_path):
    (tmp_path / "old.inp").write_text("1101 4;\n1010 2;\n1000 9;\n")
    (tmp_path / "new.inp").write_text("1010 2;\n1000 9;\n1101 5;\n")
    lines = changed_rows(*(Source(file=str(tmp_path / name)) for name in ("old.inp", "new.inp")))
    assert lines == ["removed, row 1: line 1101 4;", "added, row 3: line 1101 5;"]
