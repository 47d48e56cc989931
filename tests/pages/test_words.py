import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmonpva.base.names import fold, slug
from salmonpva.pages import words


@pytest.mark.parametrize(
    ("probability", "error", "paths", "text"),
    [
        (0, 0, 100_000, "under 0.1%"),
        (1, 0, 100_000, "over 99.9%"),
        (0, 0, 100, "under 3%"),
        (0.0432, 0.0004, 100_000, "4.3%"),
        (0.0432, 0.004, 100_000, "4%"),
        (0.004, 0.003, 100_000, "under 1%"),
        (0.3456, 0.0001, 100_000, "35%"),
    ],
)
def test_a_risk_has_only_the_digits_that_its_simulation_supports(probability, error, paths, text):
    assert words.risk({"probability": probability, "mc_se": error, "paths": paths}) == text


@given(st.floats(0, 1), st.floats(0, 0.1), st.floats(1e-8, 3))
def test_a_simulated_share_is_never_none_or_all(probability, error, finest):
    assert 0 < float(re.search(r"[\d.]+", words.chance(probability, error, finest))[0]) < 100


@given(
    st.text(min_size=1),
    st.text("aA _-/.", min_size=1, max_size=4),
    st.text("aA _-/.", min_size=1, max_size=4),
)
def test_any_name_gives_a_safe_file_name_of_its_own(name, first, second):
    assert re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,120}", slug(name))
    assert fold(first) == fold(second) or slug(first) != slug(second)


def test_rounding_up_to_a_power_of_ten_adds_no_digit():
    assert [words.digits(0.96, 1), words.digits(9.996), words.digits(0.0999, 2)] == [
        "1",
        "10.0",
        "0.10",
    ]
