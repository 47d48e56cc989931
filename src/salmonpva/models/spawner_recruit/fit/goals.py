"""The tables of benchmarks, escapement goals and yield profiles."""

from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats, interval
from salmonpva.base.tables import ResultTables
from salmonpva.engine.tables import BENCHMARKS_TABLE
from salmonpva.models.spawner_recruit.benchmarks import Yields
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.stock import Draws
from salmonpva.models.spawner_recruit.tables import ESCAPEMENT_GOALS_TABLE, YIELD_PROFILES_TABLE

_PERCENTS = (70, 80, 90)  # of the greatest yield
_POINTS = 101


def tabulate_goals(
    draws: Draws, mean_form: Floats | None, labels: dict[str, Any], tables: ResultTables
) -> None:
    """`mean_form` is each draw's σ, if the benchmarks are those of mean recruits."""
    curve = Yields(CURVES[draws.curve], draws.a, draws.capacity)
    if mean_form is not None:
        curve = curve.times(np.exp(mean_form**2 / 2))
    usual = curve
    if mean_form is not None and draws.drift_sd is not None:
        usual = curve.times(np.exp(draws.drift_sd**2 / 2))
    found = usual.benchmarks()
    if draws.state is not None:
        present = curve.times(np.exp(draws.state)).benchmarks()
        found |= {f"{name}_present": values for name, values in present.items()}
    for name, values in found.items():
        has = np.isfinite(values)
        summary = interval(values[has] if has.any() else np.full(1, np.nan))
        tables.add(BENCHMARKS_TABLE, **labels, benchmark=name, **summary, share_none=1 - has.mean())
    if np.isfinite(found["s_msy"]).any():
        _profiles(usual, float(np.nanquantile(found["s_eq"], 0.75)), labels, tables)


def _profiles(curve: Yields, reach: float, labels: dict[str, Any], tables: ResultTables) -> None:
    spawners, columns = np.linspace(0, reach, _POINTS)[:, None], {}
    for percent in _PERCENTS:
        fewest, most = curve.keeping(percent / 100)
        columns[f"yield_{percent}"] = ((spawners > fewest) & (spawners < most)).mean(axis=1)
        columns[f"overfishing_{percent}"] = (spawners <= fewest).mean(axis=1)
        ends = {"lower": np.nanmedian(fewest), "upper": np.nanmedian(most)}
        tables.add(ESCAPEMENT_GOALS_TABLE, **labels, percent_of_yield=percent, **ends)
    tables.add(YIELD_PROFILES_TABLE, **labels, spawners=spawners[:, 0], **columns)
