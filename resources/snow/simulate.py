"""Write this folder's tables. They are simulated, and describe no real river."""

from pathlib import Path

import numpy as np
import pandas as pd

A, CAPACITY, SIGMA = 3.0, 2500, 0.3  # a Beverton-Holt curve
EFFECT, LAG, WINDOW = 0.008, 1, 7  # on ln R, for each centimetre of the snow index
SHARES = {3: 0.2, 4: 0.55, 5: 0.25}

random = np.random.default_rng(2007)
snow = pd.Series(random.normal(442, 101, 80).round(), index=range(1945, 2025))
index = (snow - snow.mean()).rolling(WINDOW, center=True).mean()
years = range(1955, 2021)
run = pd.DataFrame(0.0, index=range(1955, 2026), columns=list(SHARES))
for age, share in SHARES.items():
    run.loc[: years[0] + age - 1, age] = 1400 * share
rate = pd.Series(random.uniform(0.25, 0.5, len(years)).round(2), index=years)
spawners = pd.Series(0.0, index=years)
for year in years:
    spawners[year] = fish = run.loc[year].sum() * (1 - rate[year])
    luck = EFFECT * index[year + LAG] + random.normal(0, SIGMA)
    for age, share in SHARES.items():
        run.loc[year + age, age] = share * A * fish / (1 + A * fish / CAPACITY) * np.exp(luck)

kept = slice(1970, 2020)
tables = {
    "escapement": spawners.loc[kept].round().astype(int).to_frame("spawners"),
    "ages": run.loc[kept].div(run.loc[kept].sum(axis=1), axis=0).round(3).add_prefix("age_"),
    "harvest": rate.loc[kept].to_frame("rate"),
    "covariates": snow.astype(int).to_frame("snow"),
}
tables["escapement"].insert(0, "population", "Simulated River")
for name, table in tables.items():
    table.to_csv(Path(__file__).with_name(f"{name}.csv"), index_label="year")
