"""Fit `dynamic` to populations simulated from its own model, and see how often it is right.

    python benchmarks/calibration.py

The simulator here shares no code with the engine. Each population's history is fitted, and then
the population lives on for 100 years, to be compared with the risk that it was given.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted
from salmonpva.engine.history import fit_analysis, reconstruct
from salmonpva.engine.lasting_trend import YEARS_OF_INCREASE, TrendPrior
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.risk.outcomes import tabulate_outcomes
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.models.priors import QUIET_SHARE
from salmonpva.models.spawner_recruit.fit.dynamic_priors import DRIFT_RHO, QUIET, Priors
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

PRIORS = Priors.of("", TrendPrior())
AGES, SHARES = np.array([3, 4, 5]), np.array([0.3, 0.5, 0.2])
CAPACITY, HARVEST, QET, HORIZON = 3000.0, 0.2, 50, 100
PARAMETERS = ("a", "capacity", "sigma", "rho", "drift_sd", "state_drift", "state_deviation")
RISK_CLASSES = (0, 0.05, 0.25, 0.6, 1)


def live(years: int, random: np.random.Generator) -> tuple[dict[str, float], Floats, Floats]:
    """Parameters from the priors, returns by year and age, and each brood's two deviations."""
    a, sigma, rho, drift_sd = (
        PRIORS.at(name, random.normal(size=1)).item() for name in ("a", "sigma", "rho", "drift_sd")
    )
    if random.random() < QUIET_SHARE:
        sigma, drift_sd = (random.lognormal(*QUIET[name]) for name in ("sigma", "drift_sd"))
        rho = np.tanh(random.normal(*QUIET["rho"]))
    prior = PRIORS.trend
    direction = random.choice([0, -1, 1], p=[1 - prior.share, prior.share / 2, prior.share / 2])
    slope, last_brood = direction * random.normal(prior.rate, prior.sd), years - 1 - AGES[0]
    elapsed = np.arange(years + HORIZON).clip(
        max=last_brood + YEARS_OF_INCREASE if slope > 0 else None
    )
    trend = slope * (elapsed - last_brood / 2)
    sd, kept = np.array([drift_sd, sigma]), np.array([DRIFT_RHO, rho])
    returns, states = np.zeros((years + HORIZON + 5, 3)), np.zeros((years + HORIZON, 2))
    for column, age in enumerate(AGES):
        returns[:age, column] = SHARES[column] * CAPACITY / 2
    state = random.normal(0, sd)
    for year in range(years + HORIZON):
        state = states[year] = kept * state + random.normal(0, sd * np.sqrt(1 - kept**2))
        spawners = returns[year].sum() * (1 - HARVEST)
        recruits = a * spawners / (1 + a * spawners / CAPACITY) * np.exp(state.sum() + trend[year])
        # As in any projection, no fish return in future from a brood below the threshold.
        survive = (spawners >= QET) | (year + AGES < years)
        returns[year + AGES, range(3)] = recruits * random.dirichlet(15 * SHARES) * survive
    truth = {"a": a, "capacity": CAPACITY, "sigma": sigma, "rho": rho, "drift_sd": drift_sd}
    return truth, returns[: years + HORIZON], states


def trial(number: int, years: int, folder: Path) -> dict[str, float] | None:
    """Whether each 90% interval held, the risk given, and what happened."""
    truth, returns, states = live(years, np.random.default_rng([years, number]))
    spawners, calendar = returns.sum(axis=1) * (1 - HARVEST), 1950 + np.arange(years)
    if not 1 <= spawners[:years].min() <= spawners[:years].max() < 1e9:
        return None  # it died out before it could be assessed, or outgrew any river
    tables = {
        "escapement": {"spawners": spawners[:years]},
        "ages": {f"age_{age}": returns[:years, k] for k, age in enumerate(AGES)},
        "harvest": {"rate": HARVEST},
    }
    for name, columns in tables.items():
        frame = pd.DataFrame({"population": f"P{number}", "year": calendar, **columns})
        frame.to_csv(folder / f"{name}.csv", index=False)
    config = {
        "data": {name: str(folder / f"{name}.csv") for name in tables},
        "analyses": {"x": {"method": "dynamic", "qet": QET, "failure_below": QET, "replicates": 2}},
    }
    (assessment,) = plan_study(load_config([], config)).assessments.values()
    # The projection's two allowances are for real records, and the simulator has neither.
    options = replace(
        assessment.analyses[0].options, priors=replace(PRIORS, carried=1, return_noise=0)
    )
    assessment = replace(assessment, analyses=(replace(assessment.analyses[0], options=options),))
    history, started = reconstruct(assessment), time.process_time()
    (run,) = fit_analysis(history, assessment.analyses[0], [], ResultTables())
    seconds, draws = time.process_time() - started, run.inputs.draws
    truth["state_drift"], truth["state_deviation"] = states[draws.state_year - calendar[0]]
    fitted = Fitted(assessment, (run,), ResultTables())
    risk = tabulate_outcomes(fitted, [simulate_chunk(fitted, 0, 1)]).rows(RISK_TABLE)[-1]
    low = np.convolve(spawners[years:] < QET, np.ones(4), "valid")
    return {
        **{name: 0.05 < np.mean(getattr(draws, name) < truth[name]) < 0.95 for name in PARAMETERS},
        "risk": risk["probability"],
        "extinct": low.max() == 4,
        "seconds": seconds,
    }


def trials(count: int, years: int) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        found = [trial(number, years, Path(folder)) for number in range(count)]
    return pd.DataFrame([row for row in found if row])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--populations", type=int, default=1000)
    parser.add_argument("--years", type=int, default=40, help="the length of each record")
    arguments = parser.parse_args()
    rows = trials(arguments.populations, arguments.years)
    print(f"{len(rows)} populations; the median fit took {rows.seconds.median():.2f} s of CPU\n")
    print("Share of 90% intervals that hold the truth")
    print(rows[list(PARAMETERS)].mean().round(3).to_string())
    classes = rows.groupby(pd.cut(rows.risk, RISK_CLASSES, include_lowest=True), observed=True)
    table = classes.agg(count=("risk", "size"), given=("risk", "mean"), extinct=("extinct", "mean"))
    print(f"\n{table.round(3).to_string()}")


if __name__ == "__main__":
    main()
