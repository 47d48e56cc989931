"""The years at which a population's record can be cut for a hindcast."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.names import year_ranges
from salmonpva.base.tables import Note
from salmonpva.config.method import HindcastConfig
from salmonpva.domain.hindcast import FORECAST_YEARS, LEAD_IN
from salmonpva.domain.population import Counts


def cut_years(
    config: HindcastConfig, counts: Counts, conditions: dict[str, Floats], notes: list[Note]
) -> tuple[int, ...]:
    """`counts` are as recorded, so that no forecast is scored against a filled value.

    `conditions` are the further series that a forecast is given, by name.
    """
    if not counts.years.size:
        notes.append(Note("info", "There is no hindcast, because there are no counts."))
        return ()
    found = []
    for withheld in sorted(config.withhold, reverse=True):
        cut = int(counts.years[-1]) - withheld
        window = np.arange(cut - LEAD_IN, cut + FORECAST_YEARS + 1)
        problems = ["the record is too short"] * bool(window[0] < counts.years[0])
        for name, values in {"natural spawners": counts.natural, **conditions}.items():
            if (gaps := window[np.isnan(at_years(counts.years, values, window))]).size:
                problems.append(f"{name} are missing for {year_ranges(gaps.tolist())}")
        if problems:
            notes.append(Note("info", f"There is no hindcast from {cut}: {problems[0]}."))
        else:
            found.append(cut)
    return tuple(found)
