"""The correlation of a group, and its joint futures."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.groups import flat, neighbours, together
from support.studies import QUICK, faults, results, write_tables

from salmonpva import api
from salmonpva.data.population import Series
from salmonpva.engine.analysis import Sharing
from salmonpva.engine.joint.correlation import GRID, estimate, log_likelihood
from salmonpva.engine.joint.trajectories import Member, trajectories
from salmonpva.engine.paths.random_streams import RandomStreams

CAPACITIES = {"A": 600, "B": 800, "C": 1000, "D": 1400}
EACH = {name: {"b": b} for name, b in CAPACITIES.items()}
BELOW = {"criteria": {"low": {"threshold": 700, "rule": "at_year", "year": 10}}, "years": 10}
LEARNED = Sharing(stated=None, prior=(10, 30))


def one_factor(correlation):
    """The chance that at least 1, 2, … are below 700, by quadrature over the shared year."""
    limits = np.log(700 / np.array(list(CAPACITIES.values()))) / 0.5
    if correlation == 1:
        return np.sort(stats.norm.cdf(limits))[::-1]
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    exactly = np.zeros(5)
    for common, weight in zip(nodes, weights / weights.sum(), strict=True):
        own = stats.norm.cdf((limits - correlation**0.5 * common) / (1 - correlation) ** 0.5)
        exactly += weight * stats.poisson_binom.pmf(np.arange(5), own)
    return exactly[::-1].cumsum()[::-1][1:]


@pytest.mark.parametrize("correlation", [0, 0.4, 1])
@pytest.mark.parametrize(
    "variation",
    [{}, {"rho": 0.6}, {"sigma": 0.001, "drift_sd": 0.5, "drift_rho": 0.97}],
    ids=["yearly noise", "runs of years", "slow drift"],
)
def test_joint_risks_have_their_closed_form(tmp_path, correlation, variation):
    parameters = {name: own | variation for name, own in EACH.items()}
    found = together(flat(tmp_path, parameters, correlation=correlation, **BELOW))
    risk = found["group_risk"]
    assert list(risk.at_least) == [1, 2, 3, 4]
    assert (abs(risk.probability - one_factor(correlation)) < 4 * risk.mc_se).all()
    [row] = found["groups"].itertuples()
    assert (row.populations, row.correlation, row.lower, row.upper) == (4, *[correlation] * 3)


@pytest.mark.parametrize("ends", [[2000, 2000], [1993, 2000], [2000, 1999]])
def test_a_calendar_year_is_shared_whenever_the_records_end(tmp_path, ends):
    config = flat(tmp_path, {"A": {}, "B": {}}, ends, correlation=1, **BELOW)
    total = together(config)["group_spawners"]
    assert list(total.year) == list(range(2001, 2011))
    # Were their years out of step, the total's range would be far narrower.
    assert list(total.q95) == pytest.approx([2000 * np.exp(1.645 * 0.5)] * 10, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dynamic", "bayesian_ricker", "capm", "empirical"])
def test_the_joint_run_agrees_with_each_populations_own(tmp_path, method):
    tables = neighbours(3, 0.5, years=30)
    tables = {
        n: t.query("population != 'P0' or year < 2014") if "year" in t else t
        for n, t in tables.items()
    }
    criteria = {"low": {"threshold": 400, "rule": "consecutive", "window": 2}}
    analysis = {"method": method, "criteria": criteria, "years": 25, "draws": 200, "replicates": 50}
    config = {"data": write_tables(tmp_path, **tables), "analyses": {"x": analysis}}
    own = results(config)["risk"].query("horizon == 25").groupby("population").probability.last()
    joint = together(config)["group_risk"].query("horizon == 25")
    # The chances of at least 1, 2, … add up to the mean number that fail.
    assert 0.3 < own.sum() < 2.7
    assert joint.probability.sum() == pytest.approx(own.sum(), abs=0.05)
    assert joint.probability.iloc[-1] > own.prod()


@pytest.mark.parametrize("correlation", [0, 0.4, 1])
def test_parameter_draws_are_shared_as_the_years_are(tmp_path, correlation):
    """There is next to no yearly noise, and the doubt about each capacity takes its place."""
    config = flat(tmp_path, EACH, correlation=correlation, draws=512, replicates=16, **BELOW)
    doubt, random = stats.norm.ppf((np.arange(512) + 0.5) / 512), np.random.default_rng(0)
    draws = pd.concat(
        pd.DataFrame({"population": name, "b": b * np.exp(0.5 * random.permutation(doubt))})
        for name, b in CAPACITIES.items()
    ).assign(curve="hockey_stick", a=1e6, sigma=0.001)
    config["analyses"]["x"] |= write_tables(tmp_path, parameters=draws)
    found = together(config)
    for table in ("group_risk", "group_leading_risk"):
        assert list(found[table].probability) == pytest.approx(one_factor(correlation), abs=0.02)


def test_a_count_shares_the_year_of_the_brood_that_returns_in_it(tmp_path):
    config = flat(tmp_path, {"A": {}, "B": {}}, correlation=1, years=30, ages={4: 1})
    counts = neighbours(1, 0)["escapement"].assign(population="B")
    counts = pd.concat([counts, counts.assign(population="A")])
    config["data"] |= write_tables(tmp_path, escapement=counts)
    config["analyses"]["y"] = {"method": "empirical", "correlation": 1, "years": 30, **QUICK}
    study, members = api.load_study(config), []
    for place, name in enumerate("AB"):
        fitted = study._fitted(name)[0]
        analysis = fitted.assessment.analyses[place]
        runs = [run for run in fitted.ensembles if run.analysis == analysis.name]
        members.append(Member(name, 1, analysis, runs))
    stated = {m.analysis.name: estimate([], m.analysis.sharing) for m in members}
    broods, counted = (
        np.log1p(f) for *_, f in trajectories("Coast", members, stated, ["base"], 0, 1)
    )
    by_lag = {n: np.corrcoef(broods[15], counted[15 + n])[0, 1] for n in range(-5, 6)}
    assert max(by_lag, key=by_lag.get) == 0
    assert by_lag[0] > 0.2


def test_a_populations_risks_do_not_depend_on_its_group(tmp_path):
    tables, analyses = neighbours(3, 0.5), {"x": {"method": "dynamic", "years": 25, **QUICK}}
    config = {"data": write_tables(tmp_path, **tables), "analyses": analyses}
    among = results(config)
    analyses["x"]["correlation"] = 0.9
    alone = results(config | {"select": {"populations": ["P1"]}})
    for name in ("risk", "fits", "projections", "what_if"):
        own = among[name].query("population == 'P1'").reset_index(drop=True)
        pd.testing.assert_frame_equal(own, alone[name])


def test_futures_are_joint_for_the_leading_analysis_and_any_that_states_a_correlation(tmp_path):
    quick = {"years": 10, **QUICK}
    analyses = {name: {"method": "bayesian_ricker", **quick} for name in ("a", "b")}
    analyses["c"] = {"method": "empirical", "correlation": 0.2, **quick}
    config = {"data": write_tables(tmp_path, **neighbours(2, 0.5)), "analyses": analyses}
    found = together(config | {"headline": {"analysis": "b"}})
    assert set(found["groups"].analysis) == {"a", "b", "c"}
    assert set(found["group_risk"].analysis) == {"b", "c"}
    analyses["c"]["correlation"] = 1.2
    assert "correlation" in faults(config)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dynamic", "bayesian_ricker"])
@pytest.mark.parametrize("truth", [0.05, 0.7])
def test_a_known_correlation_is_recovered_from_the_fits(tmp_path, method, truth):
    analyses = {"x": {"method": method, "years": 5, **QUICK}}
    data = write_tables(tmp_path, **neighbours(6, truth, years=70))
    [row] = together({"data": data, "analyses": analyses})["groups"].itertuples()
    assert row.lower < row.correlation < row.upper
    assert row.correlation == pytest.approx(truth, abs=0.13)


def one_step_residuals(correlation, spans, random):
    common = random.standard_normal(500)
    each = [np.arange(*span) for span in spans]
    mix = correlation**0.5, (1 - correlation) ** 0.5
    return [Series(y, mix[0] * common[y] + mix[1] * random.standard_normal(y.size)) for y in each]


def test_the_interval_holds_the_truth_where_records_overlap_little():
    random, spans = np.random.default_rng(3), [(8 * n, 8 * n + 20) for n in range(10)]
    truths = random.beta(*LEARNED.prior, 200)
    ends = np.array(
        [
            estimate(one_step_residuals(r, spans, random), LEARNED).quantiles([0.1, 0.9])
            for r in truths
        ]
    )
    assert ((ends[:, 0] < truths) & (truths < ends[:, 1])).mean() == pytest.approx(0.8, abs=0.09)


def test_the_likelihood_is_a_multivariate_normals():
    each = one_step_residuals(0.4, [(0, 12), (3, 20), (8, 20)], np.random.default_rng(1))
    table = pd.DataFrame(
        {n: pd.Series(stats.zscore(s.values), s.years) for n, s in enumerate(each)}
    )
    years = [row.dropna().to_numpy() for _, row in table.iterrows() if row.count() > 1]

    def integrated(r):
        shapes = [r + (1 - r) * np.eye(year.size) for year in years]
        misfit = sum(y @ np.linalg.solve(s, y) for y, s in zip(years, shapes, strict=True))
        spread = sum(np.linalg.slogdet(shape)[1] for shape in shapes)
        return -(spread + sum(map(len, years)) * np.log(misfit)) / 2

    assert log_likelihood(each)[0][::50] == pytest.approx(list(map(integrated, GRID[::50])))


def test_records_that_never_overlap_get_the_learned_figure():
    found = estimate(
        one_step_residuals(0.9, [(0, 20), (20, 40)], np.random.default_rng(1)), LEARNED
    )
    assert found.source == "prior"
    assert found.quantiles([0.5]).item() == pytest.approx(0.25, abs=0.02)


def test_the_normals_are_normal_and_more_years_leave_the_earlier_ones():
    normals = RandomStreams(1, "P", 0).normal("x", 250)
    assert stats.kstest(normals.ravel(), "norm").pvalue > 0.01
    assert normals.std() == pytest.approx(1, abs=0.003)
    assert (abs(normals) > 3.5).mean() == pytest.approx(2 * stats.norm.sf(3.5), rel=0.2)
    assert (RandomStreams(1, "P", 0).normal("x", 13) == normals[:13]).all()
