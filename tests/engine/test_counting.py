"""Criteria and histograms, against plain loops and NumPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonpva.engine.analysis import Criterion
from salmonpva.engine.paths.criteria import met_by_year
from salmonpva.engine.paths.histogram import PERCENTILES, Histogram
from salmonpva.engine.risk.probability import category


@given(
    st.integers(0, 99),
    st.sampled_from(["consecutive", "average", "at_year"]),
    st.integers(1, 5),
    st.integers(5, 12),
)
def test_criteria_agree_with_a_plain_loop(seed, rule, window, last):
    window = 1 if rule == "at_year" else window
    spawners = np.random.default_rng(seed).integers(0, 10, (12, 11)).astype(np.float32)
    met = np.unpackbits(met_by_year(Criterion(5, rule, window, last), spawners), axis=1, count=11)
    for year, path in np.ndindex(last, 11):
        windows = [spawners[end - window : end, path] for end in range(window, year + 2)]
        assert (
            met[year, path]
            == {
                "consecutive": any(w.max() < 5 for w in windows),
                "average": any(w.sum() < 5 * window for w in windows),
                "at_year": year == last - 1 and spawners[year, path] < 5,
            }[rule]
        )


@given(st.integers(0, 99), st.floats(-2, 20), st.floats(0.01, 2), st.floats(0, 0.6))
def test_percentiles_are_within_a_bin_however_the_paths_are_split(seed, level, spread, extinct):
    random = np.random.default_rng(seed)
    values = random.lognormal(level, spread, (2, 3000)) * (random.random((2, 3000)) > extinct)
    whole, parts = (
        Histogram.of(values),
        Histogram.of(values[:, :700]) + Histogram.of(values[:, 700:]),
    )
    assert (whole.counts == parts.counts).all()
    for name, found in parts.percentiles().items():
        exact = np.quantile(values, PERCENTILES[name], axis=1, method="inverted_cdf")
        assert found == pytest.approx(exact, rel=1 / 64, abs=2**-12)


def test_a_limit_belongs_to_the_lower_category():
    found = [category(p) for p in (0, 0.01, 0.0101, 0.05, 0.25, 0.6, 0.601, 1)]
    assert found == [
        "very low",
        "very low",
        "low",
        "low",
        "moderate",
        "high",
        "very high",
        "very high",
    ]
