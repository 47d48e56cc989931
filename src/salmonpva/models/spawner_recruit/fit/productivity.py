"""Recruits per spawner, and the test for density dependence."""

from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from salmonpva.base.notes import GRAVE, Note
from salmonpva.base.tables import ResultTables
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.tables import DENSITY_BAND_TABLE, PRODUCTIVITY_TABLE

FEW_BROODS = 15
_SELDOM = 0.25  # of broods replace themselves


def tabulate_productivity(sample: Sample, labels: dict[str, Any], tables: ResultTables) -> None:
    spawners, ratio = sample.spawners, sample.recruits / sample.spawners
    count, logs = spawners.size, np.log(ratio)
    centred = spawners - spawners.mean()
    (slope, level), shape = np.polyfit(centred, logs, 1, cov="unscaled")
    scatter = max(np.std(logs - slope * centred, ddof=2), 1e-12)
    p = 2 * stdtr(count - 2, -abs(slope) / (scatter * np.sqrt(shape[0, 0])))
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
    line, leverage = (
        level + slope * (shown - spawners.mean()),
        shape[0, 0] * (shown - spawners.mean()) ** 2,
    )
    half = stdtrit(count - 2, 0.975) * scatter * np.sqrt(1 + 1 / count + leverage)
    tables.add(
        DENSITY_BAND_TABLE,
        **labels,
        spawners=shown,
        log_rs=line,
        lower=line - half,
        upper=line + half,
    )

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
