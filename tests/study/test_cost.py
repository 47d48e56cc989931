"""A study that would exhaust memory is refused, and no ordinary one is."""

import tracemalloc

import pytest
from support.cycles import chinook, cycle
from support.studies import ROOT, example, faults, river, save_config, write_tables

from salmonpva import api
from salmonpva.base import limits
from salmonpva.cli.main import main
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.risk.outcomes import tabulate_outcomes
from salmonpva.study import cost


def scenarios(count):
    return {f"s{n}": {"survival": 1 + n / 1000} for n in range(count)}


def config(folder, **analysis):
    return {"data": write_tables(folder, **river()), "analyses": {"a": analysis}}


def assessments(config):
    return list(api.load_study(config)._plan.assessments.values())


def test_settings_that_are_each_allowed_are_refused_together(tmp_path):
    sizes = {"years": 1000, "draws": 20, "replicates": 1, "scenarios": scenarios(200)}
    said = faults(config(tmp_path, method="capm", **sizes))
    assert "GB of memory, and the limit is 4 GB" in said
    assert "'a', with 200 scenarios, 1,000 years, 3 curves and 20 draws. Lower" in said


def test_too_many_rows_of_draws_are_refused(tmp_path):
    sizes = {"draws": 100_000, "replicates": 1, "years": 20, "rrs": [n / 40 for n in range(1, 41)]}
    assert "40 rrs values" in faults(config(tmp_path, method="bayesian_ricker", **sizes))


@pytest.mark.parametrize(
    "sizes",
    [
        {"scenarios": scenarios(200)},
        {"years": 1000, "scenarios": scenarios(20)},
        {"draws": 100_000, "replicates": 1000, "rrs": [0.25, 0.5, 0.75, 1]},
        {"draws": 10_000, "years": 200, "rrs": [0.25, 0.5, 0.75, 1], "scenarios": scenarios(50)},
    ],
)
def test_a_large_study_is_accepted(tmp_path, sizes):
    assert assessments(config(tmp_path, method="capm", **sizes))


@pytest.mark.parametrize("name", sorted(file.stem for file in ROOT.glob("config/*.yaml")))
def test_the_examples_are_far_within_the_limits(name):
    for assessment in assessments(example(name)):
        assert cost.memory_needed(assessment) < limits.MEMORY_BYTES / 10
        assert not cost.slow_analyses(assessment)


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ({"draws": 100_000, "replicates": 1000, "scenarios": scenarios(50)}, "1,000 replicates"),
        (
            {"targets": {f"t{n}": {"vary": "harvest", "risk": 0.05} for n in range(5000)}},
            "5,000 targets",
        ),
    ],
)
def test_check_warns_of_a_slow_analysis_and_no_result_does(tmp_path, capsys, sizes, words):
    study = config(tmp_path, method="bayesian_ricker", **sizes)
    assert main(["check", str(save_config(tmp_path, study))]) == 0
    (warning,) = [line for line in capsys.readouterr().out.splitlines() if "take hours" in line]
    assert words in warning
    notes = api.reconstruct(api.load_study(study), "Alder")["notes"]
    assert not any("take hours" in message for message in notes.message)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["capm", "dynamic", "count_based", "empirical", "life_cycle"])
def test_the_estimate_covers_real_use_and_is_at_most_three_times_it(tmp_path, method):
    """Two chunks are simulated, added and tabulated, and every allocation is traced."""
    sizes = {"years": 300, "scenarios": {f"s{n}": {} for n in range(8)}}
    if method == "life_cycle":
        stages = chinook(adults={"survival": {"mean": 0.05, "sd": 0.02}})
        study = api.load_study(cycle(stages, replicates=4200, **sizes))
    else:
        study = api.load_study(config(tmp_path, method=method, draws=420, replicates=10, **sizes))
    fitted, _ = study._fitted(study.populations[0])
    tracemalloc.start()
    try:
        tabulate_outcomes(fitted, (simulate_chunk(fitted, chunk, 2) for chunk in range(2)))
        used = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert used <= cost.memory_needed(fitted.assessment) - cost._START_BYTES <= 3 * used
