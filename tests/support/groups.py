"""Small groups of populations."""

import numpy as np
import pandas as pd

from salmonpva import api
from support.studies import river, write_tables


def flat(folder, parameters, ends=2000, about=None, config=None, **settings):
    """Recruits are always at capacity and return at age 1, so spawners show the deviations.

    `parameters` has each population's changes to a capacity of 1,000 and a σ of 0.5.
    """
    usual = {"curve": "hockey_stick", "a": 1e6, "b": 1000, "sigma": 0.5}
    names = list(parameters)
    data = write_tables(
        folder,
        parameters=pd.DataFrame(
            [{"population": n, **usual, **own} for n, own in parameters.items()]
        ),
        escapement=pd.DataFrame({"population": names, "year": ends, "spawners": 1000}),
        populations=pd.DataFrame({"population": names, "group": "Coast", **(about or {})}),
    )
    analysis = {"method": "given", "parameters": data.pop("parameters"), "ages": {1: 1}}
    analysis |= {"failure_below": 0, "draws": 1, "replicates": 8192} | settings
    return {"data": data, "analyses": {"x": analysis}} | (config or {})


def neighbours(count, correlation, years=40, seed=0, a=3.0):
    """Tables for Ricker populations whose broods share that much of their luck."""
    random = np.random.default_rng(seed)
    common, own = random.standard_normal(years), random.standard_normal((count, years))
    process_error = 0.7 * (np.sqrt(correlation) * common + np.sqrt(1 - correlation) * own)
    each = [river(f"P{n}", years, a=a, sigma=0, effect=process_error[n]) for n in range(count)]
    tables = {table: pd.concat([one[table] for one in each]) for table in each[0]}
    names = [f"P{n}" for n in range(count)]
    return tables | {"populations": pd.DataFrame({"population": names, "group": "Coast"})}


def together(config, name="Coast"):
    return api.group(api.load_study(config), name)
