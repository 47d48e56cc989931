"""Real series of counts, the groups that are set aside, and the years at which a series is cut."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from salmonpva.base.arrays import Floats, at_years
from salmonpva.data.population import Series

COUNTS = Path(os.environ.get("COUNTS", Path(__file__).resolve().parents[2] / "shared/data/counts"))
FIRST_YEAR, CUTS = 1950, range(1974, 2000, 5)
USUAL_AGES = {
    "chinook": {3: 0.2, 4: 0.5, 5: 0.3},
    "chum": {3: 0.25, 4: 0.6, 5: 0.15},
    "coho": {3: 0.85, 4: 0.15},
    "sockeye": {4: 0.65, 5: 0.35},
    "steelhead": {4: 0.3, 5: 0.45, 6: 0.25},
    "atlantic": {3: 0.6, 4: 0.4},
    "pink": {2: 1},
}


def read(folder: Path) -> tuple[pd.DataFrame, dict[str, Series]]:
    """Each species' groups, from the largest to the smallest, give every third to `set_aside`."""
    populations = pd.read_csv(folder / "populations.csv", index_col="population")
    sizes = populations.groupby(["species", "group"]).size().sort_values(ascending=False, kind="stable")
    aside = sizes[sizes.groupby("species").cumcount() % 3 == 1].index.get_level_values("group")
    counts = pd.read_csv(folder / "escapement.csv").dropna().query("year >= @FIRST_YEAR")
    series = {
        name: Series(rows.year.to_numpy(), rows.spawners.to_numpy(float))
        for name, rows in counts.sort_values("year").groupby("population")
    }
    populations["set_aside"] = populations.group.isin(aside)
    return populations[populations.index.isin(series)], series


def cuts_of(series: Series, years: int) -> Iterator[tuple[int, float, Floats]]:
    """Each cut that can be scored, with the level before it and the counts after it."""
    for cut in CUTS:
        past = series.until(cut)
        later = at_years(series.years, series.values, cut + 1 + np.arange(years))
        if past.years.size < 15 or past.years[-1] < cut or (past.years > cut - 5).sum() < 4:
            continue
        level = float(np.exp(np.log(np.maximum(past.values[past.years > cut - 10], 1)).mean()))
        if level >= 20 and np.isfinite(later).sum() >= 0.9 * years:
            yield cut, level, later
