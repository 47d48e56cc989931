import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.reports import first_page, reports
from support.studies import QUICK, results, write_tables

from salmonpva.data.population import Series
from salmonpva.engine.paths.random_streams import Block, RandomStreams
from salmonpva.models.counts.empirical.process import GRID, SCALES, Process, log_prior
from salmonpva.models.counts.empirical.project import project
from salmonpva.models.counts.walk import WalkSettings
from salmonpva.models.priors import learned

YEARS = np.array([1990, 1991, 1992, 1994, 1995, 1998, 1999, 2000, 2002, 2003])
COUNTS = np.array([900.0, 1500, 400, 700, 2500, 300, 1100, 450, 800, 600])
CELL = {"line": 6, "decades_kept": 1, "noise_share": 1, "wander": 2, "scale": 7}


def only(cell):
    sizes = {name: len(values) for name, values in GRID.items()} | {"scale": SCALES.size}
    return {name: np.eye(size)[cell[name]] + 1e-200 for name, size in sizes.items()}


def covariance(years, cell):
    """Written out from the manual, with the level's walk going forward from the first year."""
    cycle, line, line_kept = GRID["line"][cell["line"]]
    (kept,), (noise,), (wander,) = (GRID[name][cell[name]] for name in list(GRID)[1:])
    gap = np.abs(years[:, None] - years)
    whole = (1 - line) * ((1 - noise) * kept**gap + noise * (gap == 0))
    whole += line * line_kept ** (gap / cycle) * (gap % cycle == 0)
    whole += wander**2 * np.minimum.outer(years - years[0], years - years[0])
    return SCALES[cell["scale"]] ** 2 * whole


def test_the_likelihood_is_that_of_the_differences_between_the_counts():
    process = Process(Series(YEARS, COUNTS), 2003)
    differences, found, wanted = np.diff(np.eye(YEARS.size), axis=0), [], []
    for cell in (CELL, CELL | {"line": 0, "scale": 10}, CELL | {"wander": 0, "noise_share": 3}):
        found.append(process.log_likelihood.ravel()[log_prior(only(cell)).argmax()])
        spread = differences @ covariance(YEARS, cell) @ differences.T
        wanted.append(stats.multivariate_normal(cov=spread).logpdf(differences @ process.logs))
    assert np.diff(found) == pytest.approx(np.diff(wanted), abs=0.01)


def test_paths_have_the_gaussian_processs_own_conditional_mean_and_spread():
    process = Process(Series(YEARS, COUNTS), 2003)
    draws = process.draw(log_prior(only(CELL)), 4096, np.random.default_rng(1))
    paths = project(
        draws, WalkSettings("recent"), 12, Block(RandomStreams(1, "P", 0), np.arange(4096), 0)
    )
    logs, n = np.log(paths.spawners + process.offset), YEARS.size
    whole = covariance(np.append(YEARS, np.arange(2004, 2016)), CELL) + 1e5
    gain = np.linalg.solve(whole[:n, :n], whole[:n, n:]).T
    assert logs.mean(axis=1) == pytest.approx(gain @ np.log(COUNTS + process.offset), abs=0.04)
    assert np.cov(logs) == pytest.approx(whole[n:, n:] - gain @ whole[:n, n:], abs=0.04)


def config_of(folder, fish, species="", **settings):
    counts = pd.DataFrame(
        {"population": "P", "year": 2021 + np.arange(-len(fish), 0), "spawners": fish}
    )
    data = write_tables(folder, escapement=counts, populations=f"population,species\nP,{species}\n")
    return {"data": data, "analyses": {"x": {"method": "empirical", **QUICK} | settings}}


def swings(seed=0):
    return np.random.default_rng(seed).lognormal(0, 0.6, 40)


def test_a_greater_run_with_the_same_swings_is_safer(tmp_path):
    risks = [
        results(config_of(tmp_path, size * swings(), draws=1000))["risk"].probability.iloc[-1]
        for size in (100, 1000, 1e6)
    ]
    assert risks[0] > 10 * risks[1] > 100 * risks[2]


@pytest.mark.parametrize(
    ("species", "cycle"), [("Pink salmon", [200, 1]), ("", [200, 1]), ("Sockeye", [50, 1, 1, 1])]
)
def test_a_dominant_line_stays_in_its_own_years(tmp_path, species, cycle):
    fish = 1000 * np.resize(cycle, 40) * swings()
    fan = results(config_of(tmp_path, fish, species))["projections"].q50.to_numpy()
    assert (fan[: 8 : len(cycle)] > 8 * fan[1 : 8 : len(cycle)]).all()


def test_a_species_gets_its_own_prior_and_a_start_its_target(tmp_path):
    target = {"t": {"vary": "start", "risk": 0.1}}
    tables = results(config_of(tmp_path, 200 * swings(), "Coho salmon", draws=500, targets=target))
    assert "learned from real coho runs" in set(tables["settings"].value)
    start = tables["targets"].value.item()
    risk = results(config_of(tmp_path, 200 * swings(), "coho", draws=500, start=start))["risk"]
    assert risk.probability.iloc[-1] == pytest.approx(0.1, abs=0.01)


def test_it_leads_counts_alone_with_both_horizons_and_its_record(tmp_path):
    page = first_page(reports({"data": config_of(tmp_path, 150 * swings()[:12])["data"]})["P"])
    for words in ("in 100 years, and about", "analysis “Empirical”", "rivers that it had not seen"):
        assert words in page


def test_each_learned_prior_fits_the_grid():
    for weights in learned()["empirical"]["species"].values():
        assert np.exp(log_prior(weights)).sum() == pytest.approx(1, abs=0.01)
        assert log_prior(weights).shape == Process(Series(YEARS, COUNTS), 2003).log_likelihood.shape
