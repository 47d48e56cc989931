"""Age composition, as shares by total age."""

import numpy as np

from salmonpva.base import limits
from salmonpva.data.check.findings import Rows
from salmonpva.data.check.layouts import total_age
from salmonpva.data.population import Ages

_CLOSE_ENOUGH = 0.03
_ROUNDING_BELOW_ZERO = -0.01


def check_ages(rows: Rows) -> Ages:
    columns = sorted(name for name in rows.columns if name.startswith("age_"))
    records = rows.once_each(lambda record: record["year"], columns)
    cells = np.reshape([record[name] for record in records for name in columns], (-1, len(columns)))
    totals = np.nansum(cells, axis=1)
    typical = np.median(totals[totals > 0]) if (totals > 0).any() else 1
    in_fish = not (0.5 <= typical <= 1.5 or 90 <= typical <= 110)
    if in_fish:
        rows.note("The ages are read as numbers of fish sampled.")
    if european := [f"{name[4:]} as age {total_age(name)}" for name in columns if "." in name]:
        rows.note(f"Ages are read in European notation: {', '.join(european)}.")
    ever_seen = (cells > 0).any(axis=0)

    years, shares = [], []
    for record, values, total in zip(records, cells, totals, strict=True):
        year = record["year"]
        if (values < _ROUNDING_BELOW_ZERO * max(total, 0) - 1e-5).any():
            problem = f"an age share of '{rows.population}' in {year} is negative"
            rows.fault(problem, "Correct it, or leave it blank.", record)
        elif total > 0:
            if (values < 0).any():
                rows.note("An age share is just below 0; it is taken as 0.", year)
            if (np.isnan(values) & ever_seen).any():
                message = "Some ages are blank beside others that are given; they count as 0."
                rows.note(message, year)
            if not in_fish and min(abs(total - 1), abs(total / 100 - 1)) > _CLOSE_ENOUGH + 1e-9:
                rows.note(f"The ages sum to {total:.3g}; they are rescaled to shares.", year)
            by_age = np.zeros(limits.OLDEST_AGE + 1)
            np.add.at(by_age, [total_age(name) or 0 for name in columns], np.fmax(values, 0))
            years.append(year)
            # Rounding makes shares, percentages and counts give the very same numbers.
            shares.append((by_age / by_age.sum()).round(12))
    return Ages(np.array(years), np.array(shares)) if years else Ages()
