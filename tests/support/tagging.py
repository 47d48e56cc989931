"""Tagged fish to test on, and a way to analyse them."""

import runpy

import pandas as pd

from salmonpva.engine.history import fit_shared
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config
from support.studies import ROOT

# The example's script follows one fish at a time, and shares no code with the likelihood.
SIMULATION = runpy.run_path(str(ROOT / "resources" / "tagging" / "simulate.py"))


def tagging(method, **settings):
    return {"analyses": {"tags": {"method": method, **settings}}}


def save(folder, text, name="fish.inp"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return str(folder / name)


def as_mark(fish, live_only=False):
    return "".join(f"{text[:: 1 + live_only]} {count};\n" for text, count in fish.items())


def analyse(method, **settings):
    return fit_shared(plan_study(load_config([], tagging(method, **settings))).shared["tags"], [])


def frame(result, table="marks", **where):
    if table == "notes":
        notes = result.tables[""].notes
        return pd.DataFrame([n for n in notes if where.items() <= vars(n).items()])
    return pd.DataFrame(result.tables[""].rows(SCHEMAS[table], **where))
