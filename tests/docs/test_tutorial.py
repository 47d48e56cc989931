import re
import shlex
import shutil

import pandas as pd
import pytest
from support.manual import read
from support.reader import BLOCKS, shows
from support.studies import QUICK, ROOT, river, write_tables

from salmonpva import api
from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow

PAGE = "docs/tutorial.md"


@shows({PAGE: [BLOCKS]})
def test_the_tutorial_works_as_written(reader):
    said = ""
    shutil.copytree(ROOT / "resources/starter", reader.folder, dirs_exist_ok=True)
    for step in reader.commands:
        if step.language == "yaml":
            with (reader.folder / "config.yaml").open("a") as config:
                config.write(reader.take(step))
        else:
            said += reader.python(step) if step.language == "python" else reader.run(step)
    assert (reader.folder / "first-results/reports/Example_Creek.pdf").exists()
    for words in ("The study can run", "analyses.fishing", "are as they were written"):
        assert words in said
    risk = pd.read_csv(reader.folder / "results/tables/risk.csv").query("horizon == 100")
    heavy = f"{risk.set_index('scenario').probability['heavy_harvest']:.4f}"[:-1]
    assert re.search(rf"fishing +heavy_harvest +{heavy}", said)


@shows({PAGE: ["salmonpva init DIR *"]})
def test_every_example_is_listed_and_makes_a_study_that_can_run(reader, monkeypatch, capsys):
    names = re.findall(r"`(\w+)`", "".join(re.findall(r"(?m)^\| (`.*?) \|", read(PAGE))))
    assert len(names) == len(list(ROOT.glob("config/*.yaml"))) - 1  # all but the starter
    for name in names:
        monkeypatch.chdir(reader.folder)
        assert main(shlex.split(reader.take("salmonpva init *", DIR=name, NAME=name))[1:]) == 0
        monkeypatch.chdir(name)
        assert main(["check"]) == 0
        assert "The study can run" in capsys.readouterr().out


@shows({PAGE: ["api.hindcast(*", "api.group(*", "api.marks(*"]})
def test_a_notebook_reaches_the_hindcast_a_group_and_a_tagging_analysis(reader):
    analyses = {
        "past": {"method": "bayesian_ricker", "hindcast": {"withhold": [10]}, **QUICK},
        "trap": {"method": "lincoln_petersen", "marked": 4, "caught": 5, "recaptured": 2},
    }
    study = api.load_study(
        {
            "data": write_tables(
                reader.folder, **river(), populations="population,group\nAlder,Alder\n"
            ),
            "analyses": analyses,
        }
    )
    reader.names |= {"api": api, "study": study, "name": "Alder", "analysis": "trap"}
    assert set(reader.evaluate("api.hindcast(*")["hindcast"].cut_year) == {2009}
    assert set(reader.evaluate("api.group(*")["group_risk"].at_least) == {1}
    assert 10 in reader.evaluate("api.marks(*")["marks"].estimate.tolist()
