"""The prior of `dynamic`'s productivity, from real brood tables in the folder that BROODS names.

ln a is normal among stocks, with a median for each species. That is fitted by maximum likelihood
under the dynamic model itself, and then corrected for counting error, which inflates it.
"""

import os
from dataclasses import replace
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import pandas as pd
from real_runs import POOLED_WORTH, SHARED
from scipy.optimize import minimize
from scipy.special import softmax
from scipy.stats import norm, qmc

from salmonpva.base.arrays import Floats, Ints
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.fit.dynamic_posterior import DynamicPosterior
from salmonpva.models.spawner_recruit.fit.dynamic_priors import Priors

BROODS = Path(os.environ.get("BROODS", SHARED / "broods"))
FEWEST_BROODS = 12
# Some tables give total recruits for broods whose older fish had yet to return, and do not say
# which. So this many of each stock's last brood years are left out.
INCOMPLETE_YEARS = {"chinook": 3, "chum": 3, "pink": 0, "sockeye": 3}
# Of ln(R/S). A few Chinook tables vary far less: their "recruits" are the same year's run.
LEAST_SD = 0.2
COUNT_CV = 0.25  # assumed: the tables mix weirs, sonar, mark-recapture and aerial surveys
SIMULATIONS = 6
# Capacity is in units of a series' own recruits, so learning would narrow its prior without end.
CAPACITY: list[float] = [0, 0.8, 2.2]
_LOG_A = np.linspace(-1, 5, 19)
_BROAD = Priors(
    {
        "a": [0, 1, 1],
        "b": CAPACITY,
        "sigma": [-0.5, 0.5, 0.5],
        "rho": [0.3, 0.5, 0.5],
        "drift_sd": [-0.6, 0.6, 0.6],
    }
)


def read_stocks(folder: Path = BROODS) -> list[tuple[str, Sample]]:
    """Each stock's species, and its complete broods."""
    names = {"BroodYear": "brood_year", "TotalEscapement": "spawners", "TotalRecruits": "recruits"}
    sockeye = pd.read_csv(folder / "sockeye_by_age.csv").query("UseFlag == 1")
    sockeye = sockeye.rename(columns=names).rename(columns=str.lower)
    rows = pd.concat([pd.read_csv(folder / "chinook_chum_pink.csv"), sockeye])
    rows = rows.assign(species=rows.species.str.lower()).query("spawners > 0 and recruits > 0")
    stocks = []
    for (species, _), own in rows.sort_values("brood_year").groupby(["species", "stock"]):
        kept = own[own.brood_year <= own.brood_year.max() - INCOMPLETE_YEARS[species]]
        if len(kept) >= FEWEST_BROODS and np.log(kept.recruits / kept.spawners).std() > LEAST_SD:
            columns = (kept[name].to_numpy() for name in ("brood_year", "spawners", "recruits"))
            stocks.append((species, Sample(*columns)))
    return stocks


def _likelihood(sample: Sample) -> Floats:
    """At each of `_LOG_A`, with the other parameters integrated out under broad priors."""
    others = norm.ppf(qmc.Sobol(len(_BROAD.shapes) - 1, seed=1).random(512))
    points = np.c_[np.repeat(_LOG_A, len(others)), np.tile(others, (_LOG_A.size, 1))]
    posterior = DynamicPosterior(sample, _BROAD)
    weights = softmax(posterior.log_likelihood(posterior.parameters(points)))
    return weights.reshape(_LOG_A.size, -1).sum(axis=1)


def _fit_normal(likelihoods: Floats, groups: Ints) -> Floats:
    """Each group's median, and last their common sd."""

    def cost(values: Floats) -> float:
        prior = softmax(norm.logpdf(_LOG_A, values[groups, None], values[-1]), axis=1)
        return -np.log((prior * likelihoods).sum(axis=1)).sum()

    bounds = [(_LOG_A[0], _LOG_A[-1])] * (groups.max() + 1) + [(0.2, 3)]
    return minimize(cost, np.ones(len(bounds)), bounds=bounds).x


def productivity_priors(stocks: list[tuple[str, Sample]]) -> dict[str, list[float]]:
    """The median of ln a, and its sd below and above that, by simulation and extrapolation (SIMEX).

    The fit is repeated with once and twice the counting error's variance added to the spawners. A
    parabola through the three estimates gives the one that exact counts would have given.
    """
    names = [name for name, _ in stocks]
    species, groups, sizes = np.unique(names, return_inverse=True, return_counts=True)
    groups, random = np.tile(groups, SIMULATIONS), np.random.default_rng(1)
    added, estimates = (0, 1, 2), []
    for variance in np.multiply(added, np.log1p(COUNT_CV**2)):
        noisy = [
            replace(s, spawners=s.spawners * random.lognormal(0, np.sqrt(variance), s.years.size))
            for _, s in stocks * SIMULATIONS
        ]
        with Pool() as pool:
            likelihoods = np.array(pool.map(_likelihood, noisy))
        estimates.append([*_fit_normal(likelihoods, 0 * groups), *_fit_normal(likelihoods, groups)])
    pooled, pooled_sd, *medians, sd = np.polyval(np.polyfit(added, estimates, 2), -1)
    priors = {"any": [pooled, pooled_sd, pooled_sd]}
    for name, size, median in zip(species.tolist(), sizes, medians, strict=True):
        priors[name] = [np.average([median, pooled], weights=[size, POOLED_WORTH]), sd, sd]
    return {name: np.round(shape, 3).tolist() for name, shape in priors.items()}
