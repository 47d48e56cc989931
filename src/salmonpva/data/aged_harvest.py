"""Harvest that takes the ages at different rates. Age samples are of the fish that escaped it."""

import numpy as np

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.data.population import Ages, Losses, Series


class AgedHarvest:
    """Arrays are years × ages, with column `k` for age `k`."""

    def __init__(self, losses: Losses, ages: Ages, years: Ints, survivors: Floats) -> None:
        self.years, self.ages = years, ages
        shares = np.full((years.size, losses.age_rate.shape[1]), np.nan)
        if ages.years.size:
            shares = at_years(ages.years, ages.shares, years)
            shares[np.isnan(shares[:, 0])] = ages.shares.mean(axis=0)
        self.escaped = survivors[:, None] * shares

        # Rows with no age take all ages alike, and before the others.
        escaped = at_years(years, self.escaped, losses.years)
        aged = (escaped + losses.age_fish) / (1 - losses.age_rate)
        with np.errstate(invalid="ignore", divide="ignore"):
            whole = np.where(losses.fish > 0, 1 + losses.fish / aged.sum(axis=1), 1)
            before = aged * (whole / (1 - losses.rate))[:, None]
            stated = 1 - (1 - losses.age_rate) * (1 - losses.rate[:, None])
            in_fish = (losses.age_fish > 0) | (losses.fish > 0)[:, None]
            rates = np.where(in_fish, 1 - escaped / before, stated)
        self.before = at_years(losses.years, before, years)

        known = rates < 1
        mean = np.where(known, rates, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        most = int((mean * (ages.shares.any(axis=0) if ages.years.size else 1)).argmax())
        self.relative = np.minimum(mean / mean[most], 1) if mean[most] else np.ones(mean.size)
        self.record = Series(losses.years[known[:, most]], rates[known[:, most], most])

    def fill(self, gaps: Floats) -> None:
        """With these rates on the most fished age, in the years where they are numbers."""
        filled = np.isfinite(gaps)
        self.before[filled] = (self.escaped / (1 - np.outer(gaps, self.relative)))[filled]

    @property
    def run(self) -> Floats:
        return self.before.sum(axis=1)

    @property
    def shares(self) -> Floats:
        """Of each year's run."""
        with np.errstate(invalid="ignore"):
            return np.nan_to_num(self.before / self.run[:, None])

    @property
    def samples(self) -> Ages:
        """As they would be if they had been taken before the fishery."""
        shares = at_years(self.years, self.shares, self.ages.years, 0.0)
        known = shares.any(axis=1)
        return Ages(self.ages.years[known], shares[known]) if known.any() else self.ages
