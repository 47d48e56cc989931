import pytest
from support.studies import command, faults, save_config
from support.tagging import analyse, frame, save, tagging

PLAIN = "111 12; 110 18; 101 8; 100 62; 011 10; 010 20; 010 -2;"
TABLE = "history,frequency\n111,12\n110,18\n101,8\n100,62\n011,10\n010,20\n010,-2\n"
GROUPS = "111 5 7; 110 18 0; 101 4 4; 100 30 32; 011 0 10; 010 20 -2;"


@pytest.mark.parametrize(
    ("name", "text", "settings"),
    [
        ("a.inp", "/* a; title\r\n 2 lines */\r\n" + PLAIN.replace("; ", "; /* 1 1; */\r\n"), {}),
        ("a.INP", PLAIN.replace(" ", "\t").encode("utf-16"), {}),
        ("a.txt", " ".join(reversed(PLAIN.replace("; ", ";|").split("|"))), {}),
        ("a.inp", GROUPS, {}),
        ("a.inp", PLAIN.replace(";", " 101.5 3;"), {"groups": "all"}),
        ("a.csv", TABLE, {}),
        ("a.csv", TABLE.replace(",", ";").replace("history;frequency", "ch;Freq"), {}),
    ],
)
def test_the_same_fish_written_another_way_give_the_same_estimates(tmp_path, name, text, settings):
    wanted = frame(analyse("cjs", histories=save(tmp_path, PLAIN)))
    assert frame(analyse("cjs", histories=save(tmp_path, text, name), **settings)).equals(wanted)


def test_a_frequency_column_under_another_name_is_warned_of(tmp_path):
    file = save(tmp_path, TABLE.replace("frequency", "smolts").replace("010,-2", ""), "a.csv")
    notes = frame(analyse("cjs", histories=file), "notes", level="warning")
    assert "Is 'frequency' missing?" in notes.message[0]


def test_groups_are_pooled_with_a_note_or_chosen_by_name(tmp_path):
    file = save(tmp_path, GROUPS)
    assert "pooled" in frame(analyse("cjs", histories=file), "notes").message[0]
    females = analyse("cjs", histories=file, groups=["male", "female"], group="Female")
    assert list(frame(females, "mark_counts").new) == [43, 12, 0]
    assert "Did you mean '2'" in faults(tagging("cjs", histories=file, group="22"))


@pytest.mark.parametrize(
    ("method", "text", "message"),
    [
        ("cjs", "111 1;\n11 1;\n101 1;", "row 2: the history '11' has 2 characters, where most"),
        ("cjs", "100 4; 010 3;", "no tagged fish was ever recaptured"),
        ("cjs", "111 1;\n121 1;", "row 2: the history '121' holds something other than 0 and 1"),
        ("cjs", "111 1;\n000 1;", "row 2: the history '000' has no capture"),
        ("cjs", "111 1;\n101 1", "row 2: the record does not end with a semicolon"),
        ("cjs", "111 1\n101 1;\n110 1;", "rows 1 and 3: the records have 4 and 2 values"),
        ("cjs", "111 1;\n/* open\n101 1;", "row 2: a comment is never closed"),
        ("cjs", "111 1 12.5;", "Is it a covariate?"),
        ("cjs", "111 1 120; 101 1 98;", "could be frequencies of further groups, or covariates"),
        ("cjs", "111;", "lacks a frequency"),
        ("cjs", "/* none */", "there is no history"),
        ("cjs", "111 0;", "there is no fish"),
        ("cjs", "1 5;", "cover 1 occasion"),
        ("barker", "101 1;", "not made of MARK's pairs"),
        ("barker", "1110 1;", "goes on after the fish was found dead"),
        ("barker", "0210 1;", "a sighting before the fish was tagged"),
        ("barker", "1012 -1;", "goes on after the fish was lost on capture"),
        ("lincoln_petersen", "10 4; 01 5;", "no marked fish of 'tags' was recaptured"),
        ("lincoln_petersen", "111 4;", "needs 2 occasions"),
    ],
)
def test_faulty_histories_get_a_clear_message(tmp_path, method, text, message):
    assert message in faults(tagging(method, histories=save(tmp_path, text)))


def test_settings_that_contradict_the_fish_are_refused(tmp_path):
    file = save(tmp_path, "121000 3; 101100 1;")
    for fixed in ({"r": 0}, {"R": 0}, {"F": 0}):
        assert "is fixed at" in faults(tagging("barker", histories=file, fixed=fixed))
    assert "only below 1" in faults(tagging("barker", histories=file, fixed={"R": 1}))
    counts = {"marked": 4, "caught": 5}
    assert "cannot be more" in faults(tagging("lincoln_petersen", **counts, recaptured=5))
    assert "give either" in faults(tagging("lincoln_petersen", **counts))


@pytest.mark.workflow
def test_a_study_of_tagged_fish_alone_runs_to_its_reports(tmp_path):
    name = "<b>smolts</b> 2020"
    analyses = {
        name: {"method": "cjs", "histories": save(tmp_path, PLAIN)},
        "trap": {"method": "lincoln_petersen", "marked": 4, "caught": 5, "recaptured": 2},
    }
    save_config(tmp_path, {"analyses": analyses})
    command(tmp_path, "salmonpva", "run", "config.yaml", "--cores", "1")
    results = tmp_path / "results"
    index, pages = (results / "index.html").read_text(), list(results.glob("reports/*/*.html"))
    assert len(pages) == 2
    for page in pages:
        assert f'href="reports/analyses/{page.name}"' in index
        assert "<b>smolts" not in page.read_text() + index
        assert page.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    assert "trap,lincoln_petersen,N,,10," in (results / "tables" / "marks.csv").read_text()
