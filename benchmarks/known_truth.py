"""Each method's benchmarks against those of simulated populations, as in docs/status.md.

A population follows a Ricker or a Beverton-Holt curve, is fished for 35 recorded years, and is
counted with error. The simulator shares no code with the product.
"""

import argparse
import os
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from tempfile import TemporaryDirectory

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd

from salmonpva import api
from salmonpva.base.arrays import Floats

AGES, AGE_SHARES = np.array([3, 4, 5]), np.array([0.2, 0.5, 0.3])
CURVES, PRODUCTIVITIES = ("ricker", "beverton_holt"), (1.8, 3, 6)
BURN_IN, RECORDED_YEARS = 25, 35
COUNT_CV, CATCH_CV, FISH_AGED = 0.25, 0.1, 100
BENCHMARKS = ("s_msy", "s_gen", "u_msy")


@dataclass(frozen=True)
class Truth:
    curve: str
    a: float
    equilibrium: float = 2000
    sigma: float = 0.5
    rho: float = 0.4

    def median_recruits(self, spawners: Floats | float) -> Floats:
        seeding = np.asarray(spawners) / self.equilibrium
        if self.curve == "ricker":
            return spawners * self.a ** (1 - seeding)
        return spawners * self.a / (1 + (self.a - 1) * seeding)

    @cached_property
    def s_msy(self) -> float:
        spawners = np.linspace(0, self.equilibrium, 4001)
        return float(spawners[np.argmax(self.median_recruits(spawners) - spawners)])

    @property
    def u_msy(self) -> float:
        return float(1 - self.s_msy / self.median_recruits(self.s_msy))

    @property
    def s_gen(self) -> float:
        spawners = np.linspace(0, self.s_msy, 4001)
        return float(np.interp(self.s_msy, self.median_recruits(spawners), spawners))


def record(truth: Truth, seed: int) -> dict[str, pd.DataFrame]:
    """The tables that an agency would hold. The harvest rate swings about 0.8 of U_MSY."""
    random, years = np.random.default_rng(seed), BURN_IN + RECORDED_YEARS
    returns, rows, deviation, effort = np.zeros((years + AGES[-1], AGES.size)), [], 0.0, 0.0

    def observed(fish: float, cv: float) -> int:
        return round(fish * random.lognormal(0, np.sqrt(np.log1p(cv**2))))

    def autoregression(before: float, rho: float, sd: float) -> float:
        return rho * before + sd * np.sqrt(1 - rho**2) * random.standard_normal()

    for year in range(years):
        effort = autoregression(effort, rho=0.7, sd=0.5)
        rate = 1 - (1 - 0.8 * truth.u_msy) ** np.exp(effort - 0.5**2 / 2)
        run = returns[year].sum() if year >= AGES[-1] else 0.7 * truth.equilibrium
        deviation = autoregression(deviation, truth.rho, truth.sigma)
        recruits = truth.median_recruits(run * (1 - rate)) * np.exp(deviation)
        returns[year + AGES, range(AGES.size)] = recruits * random.dirichlet(30 * AGE_SHARES)
        if year >= BURN_IN:
            spawners, catch = observed(run * (1 - rate), COUNT_CV), observed(run * rate, CATCH_CV)
            aged = random.multinomial(FISH_AGED, returns[year] / run)
            rows.append((f"P{seed}", 1960 + year, max(spawners, 1), catch, *aged))
    labels, ages = ["population", "year"], [f"age_{age}" for age in AGES]
    table = pd.DataFrame(rows, columns=[*labels, "spawners", "catch", *ages])
    own = {"escapement": ["spawners"], "harvest": ["catch"], "ages": ages}
    return {name: table[labels + columns] for name, columns in own.items()}


def estimates(truth: Truth, seed: int) -> pd.DataFrame:
    """A default study's benchmarks beside the true ones. `leads` marks the fit that status uses."""
    with TemporaryDirectory() as folder:
        data = {}
        for name, table in record(truth, seed).items():
            data[name] = str(Path(folder, f"{name}.csv"))
            table.to_csv(data[name], index=False)
        tables = api.fit(api.load_study({"data": data}), f"P{seed}")
    found = tables["benchmarks"][tables["benchmarks"].benchmark.isin(BENCHMARKS)]
    return found.assign(
        a=truth.a,
        truth=[getattr(truth, name) for name in found.benchmark],
        leads=found.analysis == tables["rapid_status"].benchmark_source.iloc[-1],
    )


def cases(each: int) -> list[tuple[Truth, int]]:
    """`each` populations for each curve and productivity, with their seeds."""
    kinds = [Truth(curve, a) for curve, a in product(CURVES, PRODUCTIVITIES)]
    return [(truth, 1000 * kind + n) for kind, truth in enumerate(kinds) for n in range(each)]


def trials(each: int) -> pd.DataFrame:
    with Pool() as pool:
        rows = pd.concat(pool.starmap(estimates, cases(each)), ignore_index=True)
    return rows.assign(
        ratio=rows["median"] / rows.truth, held=rows.truth.between(rows.lower, rows.upper)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=50, help="populations of each of six kinds")
    rows = trials(parser.parse_args().each)
    least = min(PRODUCTIVITIES)
    print(f"| Method | Curve | S_MSY | S_gen | U_MSY | U_MSY where a = {least} |")
    print("|---|---|--:|--:|--:|--:|")
    for (method, curve), own in rows.groupby(["analysis", "curve"]):
        parts = [own[own.benchmark == name] for name in BENCHMARKS]
        parts.append(parts[-1][parts[-1].a == least])
        cells = [f"{part.ratio.median():.2f} ({part.held.mean():.0%})" for part in parts]
        print(f"| `{method}` | `{curve}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
