"""Match a table of given parameters to a population and to its analysis's settings."""

from dataclasses import replace

import numpy as np

from salmonpva.base.names import listed
from salmonpva.data.check.findings import Rows
from salmonpva.engine.analysis import Unsupported
from salmonpva.models.spawner_recruit.parameters import check_parameters
from salmonpva.models.spawner_recruit.settings.methods import Given
from salmonpva.models.spawner_recruit.stock import Draws


def given_draws(method: Given, rows: Rows) -> dict[float, tuple[Draws, ...]]:
    """Return the supplied draws by rrs. If the analysis states no rrs, use all the table's."""
    table = check_parameters(rows)
    if not table:
        raise Unsupported("the parameters table has no row for this population")
    stated = "rrs" in method.model_fields_set or None in table
    chosen = {}
    for rrs in method.rrs if stated else [value for value in table if value is not None]:
        found = table.get(rrs) or table.get(None) or []
        found = [draws for draws in found if draws.curve in (method.curves or [draws.curve])]
        if missing := set(method.curves or []) - {draws.curve for draws in found}:
            raise Unsupported(f"the parameters table has no {listed(sorted(missing))} row for it")
        if not found:
            raise Unsupported(f"the parameters table has no row with rrs {rrs:g} for it")
        if any(draws.a.size > method.draws for draws in found):
            rows.note(f"A random {method.draws:,} of the given draws are projected.")
        if any(draws.drift_sd is not None for draws in found) and any(
            scenario.deviations == "residuals" for scenario in method.each_scenario().values()
        ):
            problem = "the parameters have drift, which 'deviations: residuals' would count twice"
            rows.fault(problem, "Use 'deviations: fitted'.", rows.records[0])
        chosen[rrs] = tuple(
            _with_covariate(draws.first(method.draws), method, rows) for draws in found
        )
    return chosen


def _with_covariate(draws: Draws, method: Given, rows: Rows) -> Draws:
    covariate, first = method.covariate, rows.records[0]
    if covariate is None:
        if draws.c is not None and np.nan_to_num(draws.c).any():
            message = (
                "The parameters have a covariate effect, but no covariate is set; it is ignored."
            )
            rows.note(message, level="warning")
        return replace(draws, c=None, lag=None)
    if draws.c is None or draws.lag is None or np.isnan(draws.c).any():
        rows.fault("the analysis has a covariate, but 'c' is not on every row", "Add it.", first)
        return draws
    lag = draws.lag if covariate.lag == "best" else np.full(draws.a.shape, float(covariate.lag))
    if np.isnan(lag).any():
        rows.fault("the covariate's lag is unknown", "Give 'lag' here or in the config.", first)
    return replace(draws, lag=lag)
