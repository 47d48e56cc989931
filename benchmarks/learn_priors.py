"""Rewrite src/salmonpva/models/priors.json from real series of counts, which COUNTS names,
and from the brood tables that BROODS names.

It learns nothing from the groups that are set aside, or from NOAA's populations. It learns
with no lasting trend, since that stands for the very runs that these data lack.
"""

import argparse
import json
import os
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import product
from multiprocessing import Pool
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import brood_tables
import numpy as np
from real_runs import PATHS, POOLED_WORTH, USUAL_AGES, Cut, Forecaster, counted, cuts, streams
from scipy.optimize import minimize
from scipy.stats import norm, qmc

from salmonpva.base.arrays import Floats, weighted_quantiles
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Unsupported
from salmonpva.engine.hindcast.forecast import project
from salmonpva.engine.joint import correlation
from salmonpva.models.counts.empirical.process import GRID, SCALES, Process, log_prior
from salmonpva.models.priors import FILE, learned, species_among
from salmonpva.models.spawner_recruit.broods import Sample, reconstruct_broods
from salmonpva.models.spawner_recruit.fit.dynamic_posterior import DynamicPosterior
from salmonpva.models.spawner_recruit.fit.dynamic_priors import LEAST_COVERAGE, Priors
from salmonpva.models.spawner_recruit.stock import BroodChoice

VERSION = 3
CREDIT = [
    "Fisheries and Oceans Canada, New Salmon Escapement Database (doi:10.15468/atjqs6), as collated"
    " by the Pacific Salmon Foundation",
    "Pacific Salmon Foundation's steelhead data, from the Province of British Columbia and others",
    "ORE DiaPFC (Buoro, Servanty, Beaulaton and Prévost 2019, doi:10.5281/zenodo.3275148)",
    "Agencies' Chinook, chum and pink brood tables, as compiled in DanOvando/salmon-forecast-paper",
    "Agencies' sockeye brood tables, from Connors et al. (2020, doi:10.1139/cjfas-2019-0422)",
]
FEWEST_COUNTS = 12
CARRIED, RETURN_NOISE = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0), (0.0, 0.5, 1.0)
_SIZES = {name: len(values) for name, values in GRID.items()} | {"scale": SCALES.size}


def _likelihood(population: Population) -> Floats:
    series = counted(population)
    logs = Process(series, int(series.years[-1])).log_likelihood.ravel()
    return np.exp(logs - logs.max())


def _weights(likelihoods: Floats, base: dict[str, Any], worth: float) -> dict[str, list[float]]:
    """Each factor's weights, by EM."""
    weights = base
    for _ in range(40):
        prior = np.exp(log_prior(weights)).ravel()
        cells = (prior * ((1 / (likelihoods @ prior)) @ likelihoods)).reshape(*_SIZES.values())
        weights = {
            name: (
                np.moveaxis(cells, axis, 0).reshape(size, -1).sum(axis=1)
                + worth * np.array(base[name])
            )
            / (len(likelihoods) + worth)
            for axis, (name, size) in enumerate(_SIZES.items())
        }
    return {name: [float(f"{w:.3g}") for w in values] for name, values in weights.items()}


def empirical_priors(populations: list[Population]) -> dict[str, Any]:
    with Pool() as pool:
        likelihoods = np.array(pool.map(_likelihood, populations))
    species = np.array([population.species for population in populations])
    even = {name: [1 / size] * size for name, size in _SIZES.items()}
    pooled = _weights(likelihoods[species != "pink"], even, 5)
    own = {
        s: _weights(likelihoods[species == s], pooled, POOLED_WORTH) for s in sorted(set(species))
    }
    return {"any": pooled} | own


def _broods(population: Population) -> Sample:
    stated = USUAL_AGES[population.species]
    ages = tuple(stated.get(age, 0.0) for age in range(max(stated) + 1))
    choice = BroodChoice(ages=ages, least_coverage=LEAST_COVERAGE, every_count=True)
    return reconstruct_broods(population, 1, choice).sample


def dynamic_priors(
    populations: list[Population], productivity: dict[str, list[float]]
) -> dict[str, list[float]]:
    """By EM, in which one set of points from the present prior serves every series.

    Counts with no harvest cannot teach productivity, so each series has its species' prior of it.
    """
    samples = [
        (productivity[species_among(productivity, each.species)], _broods(each))
        for each in populations
        if each.species != "pink"
    ]
    samples = [(a, sample) for a, sample in samples if sample.years.size >= FEWEST_COUNTS]
    shapes = {
        "b": brood_tables.CAPACITY,
        "sigma": [-0.5, 0.5, 0.5],
        "rho": [1, 0.5, 0.5],
        "drift_sd": [-0.5, 0.6, 0.6],
    }
    points = norm.ppf(qmc.Sobol(1 + len(shapes), seed=1).random(2048))
    for _ in range(8):
        weights = np.zeros(len(points))
        for a, sample in samples:
            posterior = DynamicPosterior(sample, Priors({"a": a} | shapes))
            logs = posterior.log_likelihood(posterior.parameters(points))
            weights += (own := np.exp(logs - logs.max())) / own.sum()
        for name, normal in zip(shapes, points.T[1:], strict=True):
            if name == "b":
                continue
            values = Priors(shapes).unlinked(name, normal)
            low, centre, high = weighted_quantiles(values, weights, norm.cdf([-2, 0, 2]))
            shapes[name] = [
                round(float(x), 3) for x in (centre, (centre - low) / 2, (high - centre) / 2)
            ]
    return shapes


def _risks(job: tuple[str, list[Cut], list[tuple[float, ...]]]) -> list[Floats | None]:
    method, some, choices = job
    forecaster, found = Forecaster(method, lasting_trend={"share": 0}), []
    for cut in some:
        try:
            assessment, analysis, [run] = forecaster.fit(cut)
        except Unsupported:
            found.append(None)
            continue
        runs = [replace(run, inputs=_changed(run.inputs, cut, *choice)) for choice in choices]
        settings = analysis.scenarios[0].settings
        found.append(
            np.array(
                [cut.falls(project(assessment, analysis, r, settings, 20, PATHS)) for r in runs]
            )
        )
    return found


def _changed(inputs: Any, cut: Cut, carried: float, noise: float | None = None) -> Any:
    if noise is None:
        return inputs.carried(carried)
    shares = np.array(list(USUAL_AGES[cut.population.species].values()))
    return replace(inputs, draws=Priors({}, carried, noise).projected(inputs.draws, shares))


def best(method: str, every: list[Cut], choices: list[tuple[float, ...]]) -> tuple[float, ...]:
    """By the Brier score of the full records plus that of all, the broken ones included.

    To understate a risk is the worse error, so a choice that does is passed over.
    """
    with Pool() as pool:
        parts = [(method, every[first : first + 50], choices) for first in range(0, len(every), 50)]
        risks = [each for part in pool.map(_risks, parts) for each in part]
    made = [cut for cut, found in zip(every, risks, strict=True) if found is not None]
    given = np.array([found for found in risks if found is not None])
    came = np.array([cut.falls(cut.later) for cut in made])[:, None]
    full, errors = np.array([cut.known >= 0.9 for cut in made]), ((given - came) ** 2).mean(axis=2)
    scores = errors.mean(axis=0) + errors[full].mean(axis=0)
    understates = (given[full].mean(axis=0) < came[full].mean(axis=0)).any(axis=1)
    return choices[int((scores + understates).argmin())]


def _one_step_residuals(job: tuple[str, list[Population]]) -> Floats:
    """One group's likelihood of each correlation."""
    forecaster, found = Forecaster(job[0]), []
    for population in job[1]:
        with suppress(Unsupported):
            whole = Cut(population, int(population.counts.years[-1]), 0, np.zeros(0))
            found.append(forecaster.fit(whole)[2][0].one_step_residuals)
    logs = correlation.log_likelihood(found)[0]
    return np.exp(logs - logs.max())


def correlation_prior(method: str, populations: list[Population]) -> list[float]:
    """The shapes under which the groups' surprises are likeliest."""
    groups = defaultdict(list)
    for population in populations:
        groups[population.group].append(population)
    with Pool() as pool:
        each = np.array(
            pool.map(_one_step_residuals, [(method, own) for own in groups.values()], 1)
        )
    best = minimize(
        lambda logs: -np.log(each @ correlation.prior(np.exp(logs))).sum(),
        [0.5, 1.0],
        method="Nelder-Mead",
    )
    return [round(float(shape), 2) for shape in np.exp(best.x)]


def write(priors: dict[str, Any]) -> None:
    text = re.sub(
        r"\[[^\]\"]*\]",
        lambda m: " ".join(m[0].split()).replace("[ ", "[").replace(" ]", "]"),
        json.dumps(priors, indent=1, ensure_ascii=False),
    )
    FILE.write_text(text + "\n", encoding="utf-8")
    learned.cache_clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--correlation", action="store_true", help="and keep the other priors")
    only_correlation = parser.parse_args().correlation
    populations = [each for each in streams()[0] if counted(each).years.size >= FEWEST_COUNTS]
    if not only_correlation:
        learn_methods(populations)
    methods = {"counts": "empirical", "broods": "dynamic"}
    shapes = {kind: correlation_prior(method, populations) for kind, method in methods.items()}
    write(learned() | {"correlation": shapes})


def learn_methods(populations: list[Population]) -> None:
    empirical = {"carried": 1.0, "species": empirical_priors(populations)}
    productivity = brood_tables.productivity_priors(brood_tables.read_stocks())
    dynamic = {
        "carried": 1.0,
        "return_noise": 0.0,
        "productivity": productivity,
        "shapes": dynamic_priors(populations, productivity),
    }
    priors = {
        "version": VERSION,
        "data": CREDIT,
        "series": len(populations),
        "empirical": empirical,
        "dynamic": dynamic,
        "correlation": learned()["correlation"],
    }
    write(priors)  # the forecasts below read it
    every = list(cuts(populations, 20, known=0.4))
    [empirical["carried"]] = best("empirical", every, list(product(CARRIED)))
    dynamic["carried"], dynamic["return_noise"] = best(
        "dynamic", every, list(product(CARRIED, RETURN_NOISE))
    )
    write(priors)


if __name__ == "__main__":
    main()
