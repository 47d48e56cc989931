import re

import pandas as pd
import pytest
import yaml
from support.manual import blocks, read
from support.reports import reports, text_of
from support.studies import QUICK, example, write_tables

from salmonpva import api

QUESTIONS = re.split(r"(?m)^## ", read("docs/questions.md"))[1:]


@pytest.mark.slow
@pytest.mark.parametrize("text", QUESTIONS, ids=lambda text: text.partition("\n")[0])
def test_a_questions_config_gives_the_sections_and_tables_that_it_names(tmp_path, text):
    [(_, block)] = blocks(text)
    config = {"analyses": {"x": {"method": "dynamic"}}} | yaml.safe_load(block)
    config["analyses"] = {name: each | QUICK for name, each in config["analyses"].items()}
    about = pd.DataFrame({"population": ["Example Creek"], "group": "Coast"})
    config["data"] = example("starter")["data"] | write_tables(tmp_path, populations=about)
    study = api.load_study(config)
    tables = api.project(study, "Example Creek")
    tables |= api.group(study, "Coast") if "recovery" in config else {}
    for name in re.findall(r"`(\w+)\.csv`", text):
        assert len(tables[name]), name
    headings = map(text_of, re.findall(r"<h2.*?</h2>", reports(config)["Example Creek"]))
    assert set(re.findall(r"\*([^*]+)\*", text)) <= set(headings)
