"""Small life cycles to test on."""

import pandas as pd

from salmonpva import api
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.risk.outcomes import tabulate_outcomes
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.models.life_cycle.tables import LIFE_CYCLE_TABLE


def chinook(**changes):
    """Stages whose closed form is easy: 5 spawners for each, up to 1,000, settling at 800."""
    stages = {
        "smolts": {"survival": 0.05, "capacity": 25_000, "years": 2},
        "adults": {"survival": 0.05, "years": 2},
        "spawners": {"survival": 0.8, "eggs": 5000},
    }
    return {name: stages.get(name, {}) | changes.get(name, {}) for name in stages | changes}


def cycle(stages, **settings):
    defaults = {"method": "life_cycle", "start": 100, "years": 40, "replicates": 4}
    return {"analyses": {"cycle": defaults | {"stages": stages} | settings}}


def projected(config):
    """The first population's stages and risks, without the slow "what if?" grid."""
    study = api.load_study(config)
    fitted, _ = study._fitted(study.populations[0])
    tables = tabulate_outcomes(fitted, [simulate_chunk(fitted, 0, 1)])
    return {s.name: pd.DataFrame(tables.rows(s)) for s in (LIFE_CYCLE_TABLE, RISK_TABLE)}


def abundance(config, column="deterministic"):
    """By scenario, stage, origin and year."""
    rows = projected(config)["life_cycle"]
    return rows.set_index(["scenario", "stage", "origin", "year"])[column].sort_index()
