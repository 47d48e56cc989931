"""Small invented studies in tests/cases, each of which once gave a wrong figure."""

import re

import yaml

from support.studies import ROOT


def case(name):
    folder = ROOT / "tests/cases" / name
    text = (folder / "config.yaml").read_text(encoding="utf-8")
    config = yaml.safe_load(text)

    def rooted(value):
        if isinstance(value, dict):
            return {key: rooted(part) for key, part in value.items()}
        return str(folder / value) if re.fullmatch(r"\w+\.csv", str(value)) else value

    return rooted(config)


def last_risks(tables):
    """Each analysis's first criterion at its last horizon, in its first scenario."""
    risk = tables["risk"].query("horizon == horizon.max()")
    for column in ("scenario", "criterion"):
        risk = risk[risk[column] == risk.groupby("analysis")[column].transform("first")]
    return risk.groupby("analysis").tail(1).set_index("analysis")


def warnings(tables):
    return " ".join(tables["notes"].query("level == 'warning'").message)
