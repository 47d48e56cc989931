"""The engine and the fits, on McKenzie's data, against NumPy, R, JAGS and SciPy."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from measure import Result, least_times, run_r
from scipy.optimize import least_squares

from salmonpva.base.config_files import read_yaml
from salmonpva.engine.analysis import Fitted
from salmonpva.engine.history import History, reconstruct
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.bootstrap import resample
from salmonpva.models.spawner_recruit.fit.least_squares import fit_curve
from salmonpva.models.spawner_recruit.fit.ricker_posterior import RickerPosterior, sigma_grid
from salmonpva.models.spawner_recruit.stock import Priors
from salmonpva.study.fit import fit_population
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

FURTHER = 5  # scenarios


def _mckenzie(scenarios: int = 1) -> History:
    analysis = {
        "method": "bayesian_ricker",
        "broods": {"last": 2011},
        "harvest": "observed",
        "scenarios": {f"s{n}": {"other_mortality": n / 50} for n in range(scenarios)},
    }
    config = {"data": read_yaml(Path("config/config.yaml"))["data"], "analyses": {"x": analysis}}
    return reconstruct(plan_study(load_config([], config)).assessments["McKenzie"])


def projection() -> Iterator[Result]:
    one, several = (fit_population(_mckenzie(count), []) for count in (1, 1 + FURTHER))
    random, tile = np.random.default_rng(0), np.empty((100, 4000))
    floor, first, more = least_times(
        lambda: [random.standard_normal(out=tile) for _ in range(one.ensembles[0].paths // 4000)],
        lambda: simulate_chunk(one, 0, 1),
        lambda: simulate_chunk(several, 0, 1),
        rounds=25,
    )
    nanoseconds = 1e9 / (100 * one.ensembles[0].paths)
    further = (more - first) / FURTHER
    yield Result(
        "one scenario of the Ricker projection",
        "time of one NumPy normal a year",
        first / floor,
        2.5,
        False,
        f"{first * nanoseconds:.1f} ns against {floor * nanoseconds:.1f} ns a simulated year",
    )
    yield Result(
        "each further scenario",
        "the same",
        further / floor,
        1,
        False,
        f"{further * nanoseconds:.1f} ns",
    )

    yield _against_r(one)


def _against_r(fitted: Fitted) -> Result:
    ours, theirs = [], []
    for _ in range(3):
        if not (peer := _project_in_r(fitted)):
            return Result("that projection", "speed of vectorised R", None, 4, True, "R is absent")
        theirs.append(peer[0])
        ours += least_times(lambda: simulate_chunk(fitted, 0, 1), rounds=3)  # as many as R's
    risk = simulate_chunk(fitted, 0, 1)[0, "s0"].by_year["qet"][-1] / fitted.ensembles[0].paths
    assert abs(risk - peer[1]) < 0.01, f"R's risk is {peer[1]}, and ours {risk}"
    detail = f"{min(ours):.2f} s against {min(theirs):.2f} s; risks {risk:.3f} and {peer[1]:.3f}"
    return Result(
        "that projection", "speed of vectorised R", min(theirs) / min(ours), 4, True, detail
    )


def _project_in_r(fitted: Fitted) -> list[float] | None:
    run = fitted.ensembles[0]
    ages = pd.DataFrame(run.inputs.returns.samples).add_prefix("age_")
    tables = {
        "draws": fitted.tables[fitted.assessment.analyses[0].draws_table],
        "ages": ages.loc[:, ages.any()],
        "harvest": pd.DataFrame({"rate": run.inputs.harvest.values}),
        "start": pd.DataFrame({"spawners": run.inputs.recent}),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, table in tables.items():
            table.to_csv(Path(folder, f"{name}.csv"), index=False)
        return run_r("projection.R", folder, run.replicates)


def posterior() -> Iterator[Result]:
    sample, count = _mckenzie().samples["x", 1.0], 20_000

    def draw(seed: int = 0) -> np.ndarray:
        ricker = RickerPosterior(
            sample.spawners, sample.recruits, None, Priors((0.001, 20), (0, 0.1), (0, 4))
        )
        return np.array(ricker.draw(sigma_grid([ricker]), count, np.random.default_rng(seed))[:3])

    # As many independent draws as would give the same error of the mean, and no more than we made.
    means = np.array([draw(seed).mean(axis=1) for seed in range(200)])
    effective = min(count, *(draw().var(axis=1) / means.var(axis=0, ddof=1)))
    ours = effective / least_times(draw)[0]
    with tempfile.TemporaryDirectory() as folder:
        broods = Path(folder, "broods.csv")
        pd.DataFrame({"spawners": sample.spawners, "recruits": sample.recruits}).to_csv(broods)
        peer = run_r("posterior.R", broods, package="rjags")
    ratio, detail = None, "JAGS is absent"
    if peer:
        assert abs(np.median(draw()[0]) / peer[1] - 1) < 0.03, f"JAGS's median a is {peer[1]}"
        ratio, detail = ours / peer[0], f"{ours:,.0f} against {peer[0]:,.0f} a second"
    yield Result("Ricker posterior", "effective draws a second of JAGS", ratio, 100, True, detail)


def bootstrap() -> Iterator[Result]:
    sample = _mckenzie().samples["x", 1.0]
    spawners, recruits = sample.spawners, sample.recruits
    times = resample(spawners.size, 2, 300, np.random.default_rng(0))
    curves = [CURVES[name] for name in ("beverton_holt", "ski", "crowbar")]
    bounds, errors = np.log([[0.01, 1], [20, 10 * recruits.max()]]), {}

    def ours() -> None:
        errors["ours"] = np.ravel(
            [fit_curve(c, spawners, recruits, None, times).rss for c in curves]
        )

    def scipy() -> None:
        errors["scipy"] = np.array(
            [
                2
                * least_squares(
                    lambda theta, curve, s, log_r: log_r - curve.log_recruits(s, *np.exp(theta)),
                    np.log([2, recruits.mean()]),
                    bounds=bounds,
                    args=(curve, np.repeat(spawners, row), np.repeat(np.log(recruits), row)),
                ).cost
                for curve in curves
                for row in times.astype(int)
            ]
        )

    fast, slow = least_times(ours, scipy, rounds=2)
    as_good = (errors["ours"] <= errors["scipy"] * (1 + 1e-6)).mean()
    detail = f"{fast:.3f} s against {slow:.2f} s; {as_good:.1%} of fits as good or better"
    yield Result("900 bootstrap fits", "speed of a SciPy loop", slow / fast, 10, True, detail)
