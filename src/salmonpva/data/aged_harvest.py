"""Harvest that takes the ages at different rates. Age samples are of the fish that escaped it."""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints, at_years
from salmonpva.data.population import RECENT_YEARS, Ages, Losses, Series


@dataclass(frozen=True)
class Selectivity:
    """Each age's harvest rate, as a share of the most fished age's. Column `k` is age `k`."""

    years: Ints
    by_age: Floats  # one row for each of `years`
    recent: Floats  # pooled over the last ten years, or over all if those had no harvest


class AgedHarvest:
    """Reconstructs runs under harvest by age. Arrays are years × ages; column `k` is age `k`."""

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

        # An age with no fish, or none that escaped, gives no rate, so its mean rate is used.
        known = rates < 1
        mean = np.where(known, rates, 0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
        self.present = ages.shares.any(axis=0) if ages.years.size else np.ones(mean.size, bool)
        has_rate = known[:, self.present].any(axis=1)
        self.rate_years, self.rates = (
            losses.years[has_rate],
            np.where(known, rates, mean)[has_rate],
        )

    def _greatest(self, rates: Floats) -> Floats:
        """Return the highest rate among the sampled ages, or among all if those were unfished."""
        seen = rates[..., self.present].max(axis=-1)
        return np.where(seen > 0, seen, rates.max(axis=-1))

    def _relative(self, rates: Floats) -> Floats:
        greatest = self._greatest(rates)[..., None]
        return np.divide(rates, greatest, out=np.ones(rates.shape), where=greatest > 0)

    @property
    def record(self) -> Series:
        """The rate on each year's most fished age."""
        return Series(self.rate_years, self._greatest(self.rates))

    @property
    def selectivity(self) -> Selectivity:
        recent = self.rates[-RECENT_YEARS:]
        usual = self._relative((recent if recent.any() else self.rates).sum(axis=0))
        return Selectivity(self.rate_years, self._relative(self.rates), np.minimum(usual, 1))

    def fill(self, gaps: Flags) -> None:
        """Interpolate each age's rate in `gaps`. After the record, use its ten-year mean."""
        for age, rates in enumerate(self.rates.T if gaps.any() else ()):
            after = rates[-RECENT_YEARS:].mean()
            filled = np.interp(self.years[gaps], self.rate_years, rates, right=after)
            self.before[gaps, age] = self.escaped[gaps, age] / (1 - filled)

    @property
    def run(self) -> Floats:
        return self.before.sum(axis=1)

    @property
    def shares(self) -> Floats:
        """The age composition of each year's run."""
        with np.errstate(invalid="ignore"):
            return np.nan_to_num(self.before / self.run[:, None])

    @property
    def samples(self) -> Ages:
        """The age samples, adjusted to the composition of the run before harvest."""
        shares = at_years(self.years, self.shares, self.ages.years, 0.0)
        known = shares.any(axis=1)
        return Ages(self.ages.years[known], shares[known]) if known.any() else self.ages
