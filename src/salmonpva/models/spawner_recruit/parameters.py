"""Check the parameters table of the method `given`, and convert its rows to `Draws`."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from salmonpva.base import limits
from salmonpva.base.names import suggest
from salmonpva.data.check.findings import Rows
from salmonpva.data.check.layouts import POPULATION
from salmonpva.data.read.layout import Column, Layout, key
from salmonpva.data.read.records import Record
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.stock import Draws
from salmonpva.models.spawner_recruit.tables import DRIFT_COLUMNS

_CURVE_NAMES = {key(name): name for name in CURVES}
_FARTHEST_STATE = 20  # sds
_STEEPEST_TREND, _FARTHEST_TREND = 1, 20  # in ln R: a year, and in all

PARAMETERS = Layout(
    "parameters",
    {
        "population": POPULATION,
        "curve": Column("name"),
        "a": Column("number", ("productivity",)),
        "b": Column("number"),
        "equilibrium": Column("fish"),
        "sigma": Column("number"),
        "rho": Column("number"),
        "rrs": Column("number"),
        "c": Column("number"),
        "lag": Column("number"),
        **dict.fromkeys(DRIFT_COLUMNS, Column("number")),
    },
    (("curve",), ("a",), ("b", "equilibrium"), ("sigma",)),
)


def check_parameters(rows: Rows) -> dict[float | None, list[Draws]]:
    """Draws by rrs, which is None where the table gives none. The order of rows does not matter."""
    groups: dict[tuple[float | None, str], list[Record]] = defaultdict(list)
    for record in rows.records:
        if fault := _fault(record):
            rows.fault(*fault, record)
        else:
            rrs = None if math.isnan(record.get("rrs")) else record["rrs"]
            groups[rrs, _CURVE_NAMES[key(record["curve"])]].append(record)
    if len({rrs is None for rrs, _ in groups}) > 1:
        blank = next(records[0] for (rrs, _), records in groups.items() if rrs is None)
        rows.fault("'rrs' is blank here but given on other rows", "Give it on all or none.", blank)
    draws = defaultdict(list)
    for (rrs, curve), records in sorted(groups.items(), key=lambda g: (-(g[0][0] or 0), g[0][1])):
        if len(records) > limits.DRAWS:
            problem = f"'{rows.population}' has over the limit of {limits.DRAWS:,} draws of a curve"
            rows.fault(problem, "Thin them.", records[-1])
        if "rho" in rows.columns and any(math.isnan(record["rho"]) for record in records):
            rows.note("A blank autocorrelation in the parameters is taken as 0.")
        if odd := next((r for r in records if _form(r) != _form(records[0])), None):
            problem = (
                "these rows of one curve differ in 'state_year', or in which drift columns they"
                " fill"
            )
            rows.fault(problem, "Make them agree.", records[0], odd)
            continue
        draws[rrs].append(_draws(curve, records))
    return draws


def _fault(record: Record) -> tuple[str, str] | None:
    a, b, equilibrium, lag = (record.get(name) for name in ("a", "b", "equilibrium", "lag"))
    if key(record["curve"]) not in _CURVE_NAMES:
        return f"there is no curve '{record['curve']}'", suggest(record["curve"], CURVES)
    if not 0 < a <= 1e6:
        return "'a' is not between 0 and a million", "Give the greatest recruits per spawner."
    if math.isnan(b) == math.isnan(equilibrium):
        return "the row needs either 'b' or 'equilibrium'", "Give one of them, and not both."
    if b <= 0 or equilibrium <= 0:
        return "'b' or 'equilibrium' is not above 0", "Correct it."
    if equilibrium > 0 and a <= 1:
        problem = f"'a' is {a:g}, and with a ≤ 1 a population has no equilibrium"
        return problem, "Give 'b' in place of 'equilibrium', or correct 'a'."
    if not 0 <= record["sigma"] <= 10:
        return "'sigma' is not between 0 and 10", "Give the sd of ln R."
    if abs(record.get("rho")) >= 1:
        return "'rho' is not between -1 and 1", "Give the lag-one autocorrelation."
    if not math.isnan(lag) and not (lag.is_integer() and abs(lag) <= limits.OLDEST_AGE):
        return f"'lag' is not a whole number within ±{limits.OLDEST_AGE}", "Correct it."
    return _drift_fault(record)


def _drift_fault(record: Record) -> tuple[str, str] | None:
    sd, rho, year, deviation, drift, noise, trend, reached = (
        record.get(name) for name in DRIFT_COLUMNS
    )
    if abs(trend) > _STEEPEST_TREND:
        problem = f"'trend' is not between -{_STEEPEST_TREND} and {_STEEPEST_TREND}"
        return problem, "Give the yearly change in ln R, such as -0.03 for a decline of 3% a year."
    if abs(reached) > _FARTHEST_TREND or (math.isnan(trend) and not math.isnan(reached)):
        problem = f"'state_trend' needs a 'trend', and must be within ±{_FARTHEST_TREND}"
        return problem, "Give the change in ln R that the trend has made so far, or leave it out."
    if noise < 0 or noise > 10:
        return "'return_sd' is not between 0 and 10", "Give the sd of each year's ln run."
    if math.isnan(sd) != math.isnan(rho):
        return "the row has only one of 'drift_sd' and 'drift_rho'", "Give both, or neither."
    if sd < 0 or sd > 10:
        return "'drift_sd' is not between 0 and 10", "Give the long-run sd of the drift in ln R."
    if abs(rho) >= 1:
        return "'drift_rho' is not between -1 and 1", "Give the drift's lag-one autocorrelation."
    if math.isnan(year) != (math.isnan(deviation) and math.isnan(drift)):
        problem = "'state_year' goes with 'state_deviation' or 'state_drift', and they with it"
        return problem, "Give the state and its brood year, or neither."
    if not math.isnan(year) and not (
        year.is_integer() and limits.FIRST_YEAR <= year <= limits.LAST_YEAR
    ):
        return "'state_year' is not a year", "Give the brood year of the state."
    for name, state, scale in (
        ("state_deviation", deviation, "sigma"),
        ("state_drift", drift, "drift_sd"),
    ):
        if abs(state) > _FARTHEST_STATE * np.nan_to_num(record.get(scale)):
            problem = f"'{name}' is over {_FARTHEST_STATE} times '{scale}'"
            return problem, "Give both on the scale of ln R."
    return None


def _form(record: Record) -> tuple[float, ...]:
    """What the rows of one curve must have in common."""
    year = record.get("state_year")
    return 0 if math.isnan(year) else year, *(math.isnan(record.get(n)) for n in DRIFT_COLUMNS)


def _draws(name: str, records: list[Record]) -> Draws:
    columns = ("a", "b", "equilibrium", "sigma", "rho", "c", "lag", *DRIFT_COLUMNS)
    values = np.array([[record.get(column) for column in columns] for record in records])
    # Sorted, and then shuffled in a fixed way, so that the first rows are a fair sample.
    values = values[np.lexsort(values.T)][np.random.default_rng(0).permutation(len(values))]
    a, b, equilibrium, sigma, rho, c, lag, *others = values.T.copy()
    curve = CURVES[name]
    from_equilibrium = equilibrium / curve.equilibrium(a, np.ones_like(a))
    capacity = np.where(np.isnan(b), from_equilibrium, curve.convert(a, b))
    optional: dict[str, Any] = {} if np.isnan(c).all() else {"c": c, "lag": lag}
    for column, given in zip(DRIFT_COLUMNS, others, strict=True):
        if not np.isnan(given[0]):
            optional[column] = int(given[0]) if column == "state_year" else given
    return Draws(name, a, capacity, sigma, np.nan_to_num(rho), **optional)
