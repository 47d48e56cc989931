"""Write broods.csv: an invented sockeye run, fished at about 45%, on a Ricker curve."""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS, A, B, SIGMA = np.arange(1985, 2025), 4.5, 1 / 40_000, 0.5
AGES = {"1.2": (4, 0.55), "1.3": (5, 0.35), "2.3": (6, 0.1)}  # the total age, and its share

if __name__ == "__main__":
    random, rows = np.random.default_rng(1), []
    run = np.zeros(YEARS.size + 6)
    for age, share in AGES.values():
        run[:age] += 50_000 * share
    for t, year in enumerate(YEARS):
        spawners = round(run[t] * (1 - random.beta(9, 11)))
        recruits = A * spawners * np.exp(SIGMA * random.standard_normal() - B * spawners)
        row = {"Stock": "Example Lake", "Brood year": year, "Spawners": spawners}
        for name, (age, share) in AGES.items():
            run[t + age] += (fish := round(recruits * share))
            row[name] = fish if year + age <= YEARS[-1] else ""
        rows.append(row)
    pd.DataFrame(rows).to_csv(Path(__file__).with_name("broods.csv"), index=False)
