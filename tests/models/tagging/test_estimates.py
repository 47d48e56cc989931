import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import approx_fprime
from scipy.stats import chi2
from support.studies import shared_file
from support.tagging import SIMULATION, analyse, as_mark, frame, save

from salmonpva.models.tagging.encounters import Spells, deviance, scores
from salmonpva.models.tagging.marks import Histories

RATES = arrays(float, (7, 3), elements=st.floats(0.02, 0.98))


def spells(texts, intervals):
    codes = np.array([[int(c) for c in text] for text in texts], np.int8)
    ones = np.ones(len(codes), int)
    return Spells.of(Histories(codes[:, ::2], codes[:, 1::2], ones, 0 * ones), intervals)


def chance(text, rates):
    return np.exp(-deviance(spells([text], rates.shape[1]), rates)[0] / 2)


def simulated(rates, tagged, seed=0):
    return SIMULATION["histories"](rates, tagged, np.random.default_rng(seed))


@pytest.fixture(scope="module")
def dipper():
    return analyse("cjs", histories=str(shared_file("data/marks/dipper.inp")))


def test_the_dipper_models_have_their_published_likelihoods(dipper):
    models = frame(dipper, "mark_models").set_index("model")
    names = ["phi(.)p(.)", "phi(t)p(.)", "phi(.)p(t)", "phi(t)p(t)"]
    assert list(models.minus_2_log_l[names]) == pytest.approx(
        [666.8377, 659.7301, 664.4802, 656.9502], abs=0.001
    )
    assert list(models.parameters[names]) == [2, 7, 7, 11]
    assert models.aicc[names[0]] == pytest.approx(666.8377 + 4 + 12 / (426 - 3), abs=0.001)
    constant = frame(dipper, model=names[0]).set_index("parameter").estimate
    assert (constant["phi"], constant["p"]) == pytest.approx((0.560243, 0.902584), abs=1e-5)


def test_the_last_survival_and_capture_are_marked_as_inseparable(dipper):
    rows = frame(dipper, note="not identifiable")
    assert rows[["model", "parameter", "occasion"]].to_numpy().tolist() == [
        ["phi(t)p(t)", "phi", 6],
        ["phi(t)p(t)", "p", 7],
    ]
    assert rows[["estimate", "se", "lower", "upper"]].isna().all(axis=None)


def test_three_occasions_give_the_closed_form_and_its_error(tmp_path):
    fish = {"111": 120, "110": 180, "101": 80, "100": 620}
    rows = frame(analyse("cjs", histories=save(tmp_path, as_mark(fish))), model="phi(t)p(t)")
    capture = rows.query("parameter == 'p' and occasion == 2").iloc[0]
    # Of the 200 fish known to be alive at occasion 2, 120 were caught there.
    assert (capture.estimate, capture.se) == pytest.approx((0.6, (0.24 / 200) ** 0.5), rel=1e-4)
    assert rows.estimate[0] == pytest.approx(0.3 / 0.6, rel=1e-5)


def test_an_estimate_at_one_gets_the_binomial_profile_interval(tmp_path):
    fish = {"111": 20, "110": 30, "100": 50}
    rows = frame(analyse("cjs", histories=save(tmp_path, as_mark(fish))), model="phi(t)p(t)")
    capture = rows.query("parameter == 'p' and occasion == 2").iloc[0]
    assert (capture.estimate, capture.upper, capture.note) == (1, 1, "profile interval")
    assert capture.lower == pytest.approx(np.exp(-chi2.ppf(0.95, 1) / 40), abs=1e-3)


def test_fish_lost_on_capture_say_nothing_of_later_survival(tmp_path):
    fish = "111 12; 110 18; 101 8; 100 62; 011 10; 010 20;"
    plain = analyse("cjs", histories=save(tmp_path, fish))
    with_losses = analyse("cjs", histories=save(tmp_path, fish + " 100 -40; 010 -9;"))
    assert list(frame(with_losses).estimate.dropna()) == list(frame(plain).estimate.dropna())
    assert list(frame(with_losses, "mark_counts").lost) == [40, 9, 0]
    rates = np.array([0.7, 0.5, 0, 0, 0, 1, 0])[:, None].repeat(2, axis=1)
    lost = Histories(np.array([[1, 1, 0]]), np.zeros((1, 3), int), np.array([1]), np.array([1]))
    assert deviance(Spells.of(lost, 2), rates)[0] == pytest.approx(-2 * np.log(0.7 * 0.5))


@pytest.mark.slow
@given(RATES)
def test_the_chances_of_all_barker_histories_sum_to_one(rates):
    pairs = ["".join(pair) for pair in itertools.product("01", "012")]
    texts = ["".join(each) for each in itertools.product(pairs[3:], pairs, pairs)]
    rates = rates.copy()
    rates[1, -1] = 0  # no capture ends the last interval
    assert sum(chance(text, rates) for text in texts) == pytest.approx(1)


@given(RATES, st.lists(st.booleans(), min_size=3, max_size=3))
def test_barker_reduces_to_the_textbook_cormack_jolly_seber(rates, caught):
    rates = rates.copy()
    rates[2:5], rates[5] = 0, 1
    phi, p, last = rates[0], rates[1], max((t + 1 for t in range(3) if caught[t]), default=0)
    never_again = 1
    for t in reversed(range(last, 3)):
        never_again = 1 - phi[t] + phi[t] * (1 - p[t]) * never_again
    seen = np.prod([phi[t] * (p[t] if caught[t] else 1 - p[t]) for t in range(last)])
    text = "10" + "".join(f"{int(c)}0" for c in caught)
    assert chance(text, rates) == pytest.approx(seen * never_again)


def test_barker_with_nothing_seen_between_captures_fits_as_cormack_jolly_seber(tmp_path):
    fish = simulated({"S": 0.6, "p": 0.7, "F": 1}, [200] * 4)
    cjs = frame(analyse("cjs", histories=save(tmp_path, as_mark(fish, live_only=True))))
    fixed = {"r": 0, "R": 0, "R'": 0, "F": 1}
    barker = frame(analyse("barker", histories=save(tmp_path, as_mark(fish)), fixed=fixed))
    barker = barker.query("not (parameter == 'S' and occasion == 4)")
    for name in ("minus_2_log_l", "estimate", "se"):
        assert list(barker[name]) == pytest.approx(list(cjs[name]), abs=1e-4, nan_ok=True)


@given(RATES)
def test_gradients_agree_with_differences(rates):
    some = spells(["121001", "100212", "001200", "101010", "120000"], 3)
    numeric = approx_fprime(rates.ravel(), lambda x: deviance(some, x.reshape(7, 3))[0], 1e-8)
    assert deviance(some, rates)[1].ravel() == pytest.approx(numeric, abs=1e-3, rel=1e-4)
    summed = -2 * np.tensordot(some.fish, scores(some, rates), 1)
    assert summed == pytest.approx(deviance(some, rates)[1])


def test_barker_recovers_every_rate_from_100_000_simulated_fish(tmp_path):
    truth = SIMULATION["PARR"]
    text = as_mark(simulated(truth, [20_000] * 5 + [0]))
    rows = frame(analyse("barker", histories=save(tmp_path, text)), model="S(.)p(.)")
    assert set(rows.parameter) == set(truth)
    assert rows.se.max() < 0.02
    assert (abs(rows.estimate - rows.parameter.map(truth)) < 3 * rows.se).all()


def test_draws_of_survival_match_its_interval(dipper):
    best, row = dipper.value[0], frame(dipper, model="phi(.)p(.)", parameter="phi").iloc[0]
    assert np.quantile(best.draws[:, 0], [0.025, 0.975]) == pytest.approx(
        [row.lower, row.upper], abs=0.003
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "fish", ["11 1;", "111 5;", "0011 2; 1000 4;", "101 1; 100 3;", "1001 1; 0110 -1; 0001 9;"]
)
def test_tiny_studies_give_no_impossible_number(tmp_path, fish):
    paired = " ".join(
        word if ";" in word else "".join(c + "0" for c in word) for word in fish.split()
    )
    for method, text in (("cjs", fish), ("barker", paired)):
        result = analyse(method, histories=save(tmp_path, text))
        rows = frame(result).dropna(subset="estimate")
        assert ((rows.lower >= 0) & (rows.lower <= rows.estimate)).all()
        assert ((rows.upper <= 1) & (rows.upper >= rows.estimate)).all()
        assert "rest on only" in " ".join(frame(result, "notes").message)


def test_lincoln_petersen_gives_the_lectures_ten_fish_from_counts_or_histories(tmp_path):
    rows = frame(analyse("lincoln_petersen", marked=4, caught=5, recaptured=2))
    assert list(rows.estimate) == pytest.approx([10, 5 * 6 / 3 - 1])
    assert rows.se[1] ** 2 == pytest.approx(5 * 6 * 2 * 3 / (9 * 4))
    file = save(tmp_path, "11 2; 10 2; 01 3; 10 -1;")
    assert frame(analyse("lincoln_petersen", histories=file)).equals(rows)


def test_chapmans_interval_holds_the_truth_about_95_times_in_100():
    recaptures, times = np.unique(
        np.random.default_rng(0).hypergeometric(200, 1800, 300, 4000), return_counts=True
    )
    rows = [
        frame(analyse("lincoln_petersen", marked=200, caught=300, recaptured=int(r))).iloc[1]
        for r in recaptures
    ]
    assert 0.93 < np.average([row.lower < 2000 < row.upper for row in rows], weights=times) < 0.97


def test_unequal_intervals_give_survival_for_one_unit_of_time(tmp_path):
    random, lengths = np.random.default_rng(1), np.array([0.5, 2, 1, 3])
    alive = np.cumprod(random.random((20_000, 4)) < 0.8**lengths, axis=1)
    seen = alive * (random.random(alive.shape) < 0.6)
    kinds, counts = np.unique(seen, axis=0, return_counts=True)
    text = "".join(f"1{''.join(map(str, k))} {n};\n" for k, n in zip(kinds, counts, strict=True))
    result = analyse("cjs", histories=save(tmp_path, text), intervals=lengths.tolist())
    rows = frame(result, model="phi(.)p(.)").set_index("parameter")
    assert rows.se.max() < 0.005
    assert (abs(rows.estimate[["phi", "p"]] - [0.8, 0.6]) < 3 * rows.se[["phi", "p"]]).all()
