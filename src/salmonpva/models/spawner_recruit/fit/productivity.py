"""Recruits per spawner, and the test for density dependence."""

from typing import Any

import numpy as np
from statsmodels.regression.linear_model import OLS

from salmonpva.base.notes import GRAVE, Note
from salmonpva.base.tables import ResultTables
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.tables import DENSITY_BAND_TABLE, PRODUCTIVITY_TABLE

FEW_BROODS = 15
_SELDOM = 0.25  # of broods replace themselves


def tabulate_productivity(sample: Sample, labels: dict[str, Any], tables: ResultTables) -> None:
    spawners, ratio = sample.spawners, sample.recruits / sample.spawners
    count, centre, unit = spawners.size, spawners.mean(), spawners.std()
    # Standardised spawners keep the regression well conditioned for a run of any size.
    fit = OLS(np.log(ratio), np.vander((spawners - centre) / unit, 2)).fit()
    # The floor keeps an exact fit's rounding errors from passing for evidence.
    covariance = max(fit.scale, 1e-24) * fit.normalized_cov_params
    slope, p = fit.params[0] / unit, float(fit.t_test([1, 0], cov_p=covariance).pvalue)
    replacing = int((ratio >= 1).sum())
    tables.add(
        PRODUCTIVITY_TABLE,
        **labels,
        broods=count,
        median_rs=np.median(ratio),
        sd_rs=ratio.std(ddof=1),
        density_slope=slope,
        density_p=p,
        broods_replacing=replacing,
    )
    shown = np.linspace(0, 1.05 * spawners.max(), 15)
    line = fit.get_prediction(np.vander((shown - centre) / unit, 2))
    lower, upper = line.conf_int(obs=True).T
    band = {"log_rs": line.predicted_mean, "lower": lower, "upper": upper}
    tables.add(DENSITY_BAND_TABLE, **labels, spawners=shown, **band)

    name = labels["analysis"]
    if slope >= 0 or p > 0.05:
        message = (
            "The broods show no clear density dependence, yet the curve assumes that survival "
            "rises when spawners are few. If it does not, the risk is higher."
        )
        tables.note(Note("warning", message, analysis=name, gravity=GRAVE))
    if replacing < _SELDOM * count:
        message = (
            "The broods seldom replace themselves, so any recovery from low numbers is the "
            "curve's assumption."
        )
        tables.note(Note("warning", message, analysis=name, gravity=GRAVE))
    if count < FEW_BROODS:
        tables.note(Note("warning", f"The fit rests on only {count} broods.", analysis=name))
