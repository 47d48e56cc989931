import numpy as np
import pytest
from scipy.special import lambertw
from support.cases import warnings
from support.methods import study_of
from support.reports import reports, text_of
from support.studies import example, results, river, write_tables

from salmonpva import api
from salmonpva.models.spawner_recruit.benchmarks import Yields
from salmonpva.models.spawner_recruit.curves import CURVES


def ricker(a, b):
    u = 1 - lambertw(np.e / a).real
    return {
        "s_msy": u / b,
        "u_msy": u,
        "s_gen": -lambertw(-u / a).real / b,
        "s_max": 1 / b,
        "s_eq": np.log(a) / b,
    }


def given(folder, rows, **settings):
    analysis = {"method": "given", "ages": {4: 1}, **settings}
    analysis |= write_tables(folder, parameters=f"curve,a,b,sigma\n{rows}\n")
    return results({"analyses": {"x": analysis}}, api.fit)


def test_the_search_finds_rickers_closed_forms():
    random = np.random.default_rng(1)
    a, b = np.exp(random.uniform(0.02, 5, 500)), np.exp(random.uniform(-16, -2, 500))
    found = Yields(CURVES["ricker"], a, a / (np.e * b)).benchmarks()
    for name, right in ricker(a, b).items():
        np.testing.assert_allclose(found[name], right, rtol=1e-6)


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("a", [1.3, 4, 30])
def test_every_curve_agrees_with_a_fine_grid(name, a):
    curve, spawners = CURVES[name], np.linspace(0, 1500, 150_001)
    recruits = curve.recruits(spawners, a, 1000)
    surplus, yields = recruits - spawners, Yields(curve, np.array([a], float), np.array([1000.0]))
    best, kept = surplus.argmax(), spawners[surplus > 0.9 * surplus.max()]
    right = {
        "s_msy": spawners[best],
        "s_gen": spawners[(recruits >= spawners[best]).argmax()],
        "s_eq": spawners[surplus > 0][-1],
    }
    found = {key: values.item() for key, values in yields.benchmarks().items()}
    assert {key: found[key] for key in right} == pytest.approx(right, abs=0.03)
    assert np.ravel(yields.keeping(0.9)) == pytest.approx(kept[[0, -1]], abs=0.03)
    assert np.isnan(found["s_max"]) == (name in ("beverton_holt", "ski", "crowbar"))


@pytest.mark.parametrize("corrected", [False, True])
def test_bias_correction_gives_the_mean_form(tmp_path, corrected):
    found = given(tmp_path, "ricker,3,0.001,0.6", bias_correction=corrected)["benchmarks"]
    right = ricker(3 * np.exp(0.18 * corrected), 0.001)
    assert found.set_index("benchmark")["median"].to_dict() == pytest.approx(right)


def test_profiles_count_every_draw_and_the_table_says_how_many_have_no_benchmark(tmp_path):
    a = np.array([0.8, 2, 3, 6])[:, None]
    tables = given(tmp_path, "\n".join(f"ricker,{x},0.001,0.5" for x in a.ravel()))
    none = tables["benchmarks"].set_index("benchmark").share_none
    assert (none["s_msy"], none["s_max"]) == (0.25, 0)
    profiles, best = tables["yield_profiles"], ricker(a[1:], 0.001)["s_msy"]
    spawners = profiles.spawners.to_numpy()
    here, most = (a[1:] * s * np.exp(-0.001 * s) - s for s in (spawners, best))
    kept = here > 0.8 * most
    np.testing.assert_equal(profiles.yield_80.to_numpy(), kept.sum(axis=0) / 4)
    short = ~kept & (spawners < best)
    np.testing.assert_equal(profiles.overfishing_80.to_numpy(), short.sum(axis=0) / 4)


def test_a_fall_in_productivity_lowers_the_present_benchmarks(tmp_path):
    tables = river(years=40, sigma=0.2, effect=np.repeat([0, -0.9], [28, 12]))
    found = results(study_of(tmp_path, "dynamic", tables), api.fit)
    medians = found["benchmarks"].set_index("benchmark")["median"]
    assert medians["s_eq_present"] < 0.8 * medians["s_eq"]
    assert "surplus" not in warnings(found)


def test_a_record_with_no_harvest_is_warned_of(tmp_path):
    tables = {name: table for name, table in river().items() if name != "harvest"}
    assert "surplus" in warnings(results(study_of(tmp_path, "bayesian_ricker", tables), api.fit))


def test_the_example_recovers_its_true_benchmarks_and_shows_them():
    config = example("brood_table")
    config["analyses"] = {"x": {"method": "bayesian_ricker", "draws": 400, "replicates": 2}}
    found = results(config, api.fit)["benchmarks"].set_index("benchmark")
    for name, right in ricker(4.5, 1 / 40_000).items():
        assert found.lower[name] < right < found.upper[name]
    config["analyses"]["y"] = {"method": "dynamic", "draws": 100, "replicates": 2}
    (page,) = map(text_of, reports(config).values())
    for words in (
        "90% of the greatest sustained yield",
        "(node ",
        "curves disagree",
        "not a listing decision",
    ):
        assert words in page
