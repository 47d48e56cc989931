import pytest

from salmonpva.engine.steps import Steps, in_words


@pytest.mark.parametrize(
    ("last_year", "expected"),
    [
        (2016, "in 2017, 4%; from 2018, 9% every year; from 2021, 0% every year"),
        (0, "in year 1, 4%; from year 2, 9% every year; from year 5, 0% every year"),
    ],
)
def test_a_step_of_one_year_is_not_said_to_last(last_year, expected):
    steps = Steps(4, ((last_year + 2, 9), (last_year + 5, 0)), last_year)
    assert in_words(steps, lambda rate: f"{rate}% every year") == expected
