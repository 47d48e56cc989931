import pandas as pd
import pytest
from support.clones import code_copy
from support.reader import BLOCKS, shows
from support.reports import text_of
from support.studies import QUICK, command, river, save_config, write_tables


@shows({"docs/extending.md": [BLOCKS]})
@pytest.mark.workflow
def test_a_curve_a_rule_and_a_section_each_take_one_piece_in_one_place(reader):
    curve, rule, section = map(reader.take, reader.commands)
    home = reader.folder
    package = code_copy(home) / "models/spawner_recruit"

    def edit(file, old, new):
        text = (package / file).read_text(encoding="utf-8")
        assert old in text
        (package / file).write_text(text.replace(old, new), encoding="utf-8")

    edit("curves.py", "CURVES = {\n", "CURVES = {\n" + curve)
    edit("harvest.py", "\nRULES:", f"\n{rule}\nRULES:")
    edit("harvest.py", "= (Matrix,", "= (Spare, Matrix,")
    edit("family.py", "_SECTIONS = (", '_SECTIONS = ("length", ')
    (package / "report" / "length.py").write_text(section)

    analysis = {"method": "capm", "curves": "tanh", "harvest": {"spare": 500}, **QUICK}
    save_config(home, {"data": write_tables(home, **river()), "analyses": {"x": analysis}})
    command(home, "salmonpva", "run", "--cores", "1", env={"PYTHONPATH": str(home / "src")})

    report = text_of((home / "results" / "reports" / "Alder.html").read_text(encoding="utf-8"))
    for words in (
        "R = b tanh(a S / b)",
        "all of the run beyond 500 fish",
        "The counts span 30 years.",
    ):
        assert words in report
    fan = pd.read_csv(home / "results" / "tables" / "projections.csv")
    assert fan.q50.to_numpy() == pytest.approx(500, rel=0.02)
