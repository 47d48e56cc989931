"""Score methods' risks of a fall against what happened to real runs, as in docs/forecasts.md.

A second table scores the number of a group's streams that fall together, as in docs/groups.md.
COUNTS names the folder of series, and NOAA_FILE NOAA's file. What is absent is passed over.
"""

import argparse
import os
from multiprocessing import Pool

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import real_runs
import yaml
from real_runs import Cut, Forecaster

from salmonpva.base.arrays import Floats
from salmonpva.data.population import Population
from salmonpva.study.settings import METHODS

RESAMPLES, LOW = 1000, 0.05
SERIES = ("learning", "set_aside", "noaa", "noaa_told")


def measures(given: Floats, came: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        brier = ((given - came) ** 2).mean() / ((came - came.mean(axis=0)) ** 2).mean()
        missed = (came * (given < LOW)).sum() / (given < LOW).sum()
        return np.array([*(given.mean(axis=0) / came.mean(axis=0)), brier, missed])


def row(cuts: list[Cut], given: Floats) -> str:
    """With 90% intervals. Whole groups are resampled, since their series share their years."""
    came = np.array([cut.falls(cut.later) for cut in cuts])
    groups = np.array([cut.population.group for cut in cuts])
    members, random = (
        [np.flatnonzero(groups == g) for g in np.unique(groups)],
        np.random.default_rng(1),
    )
    samples = [
        np.concatenate([members[n] for n in random.integers(len(members), size=len(members))])
        for _ in range(RESAMPLES)
    ]
    again = np.array([measures(given[rows], came[rows]) for rows in samples])
    cells = []
    for value, each, form in zip(
        measures(given, came), again.T, [".2f"] * 4 + [".0%"], strict=True
    ):
        ends = (
            np.quantile(each[~np.isnan(each)], [0.05, 0.95], method="nearest") if value >= 0 else ()
        )
        cells.append(
            "{0:{3}} ({1:{3}}–{2:{3}})".format(value, *ends, form) if 0 <= value < np.inf else "–"
        )
    declined = ", ".join(f"{share:.0%}" for share in came.mean(axis=0))
    return " | ".join([f"{len(cuts):,}", declined, *cells])


def group_row(found: list[tuple[int, Floats, Floats]]) -> str:
    """The share of outcomes within the central 80% of the futures.

    Few streams give few possible numbers, so an interval with both its ends in holds about 90% of
    the futures. "Held" therefore counts an outcome at an end by the part of its chance that lies
    within the 80%, which a true forecast scores 80% on. The whole ends' figure is given too.
    """
    cells = [f"{len(found):,}"]
    for place in (1, 2):
        below, up_to = np.array(
            [[(each[place] < each[0] + more).mean() for each in found] for more in (0, 1)]
        )
        inside = (np.minimum(up_to, 0.9) - np.maximum(below, 0.1)).clip(0)
        held = inside / np.maximum(up_to - below, 1e-12)
        cells += [f"{held.mean():.0%}", f"{(inside > 0).mean():.0%}"]
    return " | ".join(cells)


def group_table(series: dict[str, list[Cut]], methods: list[str], settings: dict) -> None:
    print("\n| Series | Method | Forecasts | Held | Whole ends | If independent | Whole ends |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for method in (m for m in methods if "correlation" in METHODS[m].model_fields):
        with Pool(initializer=_begin, initargs=(method, settings)) as pool:
            found = {
                name: list(filter(None, pool.map(_failures, real_runs.groups(cuts), 1)))
                for name, cuts in series.items()
            }
        if {"learning", "set_aside"} <= found.keys():
            found["all streams"] = found["learning"] + found["set_aside"]
        for name in filter(found.get, found):
            print(f"| {name} | `{method}` | {group_row(found[name])} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=["empirical", "dynamic"])
    parser.add_argument("--series", nargs="+", choices=SERIES, default=["learning"])
    parser.add_argument("--years", nargs="+", type=int, default=[20, 40])
    parser.add_argument(
        "--settings", type=yaml.safe_load, default={}, help="for each method, as YAML"
    )
    parser.add_argument("--only-groups", action="store_true", help="give the second table alone")
    asked = parser.parse_args()
    series = {}
    if real_runs.COUNTS.exists():
        series["learning"], series["set_aside"] = real_runs.streams()
    if real_runs.NOAA.exists() and any("noaa" in name for name in asked.series):
        series["noaa"] = series["noaa_told"] = real_runs.noaa()
    series = {name: series[name] for name in asked.series if name in series}
    if not asked.only_groups:
        population_table(series, asked)
    untold = {n: list(real_runs.cuts(each, 20)) for n, each in series.items() if n != "noaa_told"}
    group_table(untold, asked.methods, asked.settings)


def population_table(series: dict[str, list[Population]], asked: argparse.Namespace) -> None:
    print(
        "| Series | Years | Method | Forecasts | Fell | Half | Quarter | Tenth | Brier | Missed |"
    )
    print("|---|--:|---|--:|---|---|---|---|---|---|")
    for name in series:
        for years in asked.years:
            cuts = list(real_runs.cuts(series[name], years))
            for method in asked.methods:
                with Pool(initializer=_begin, initargs=(method, asked.settings)) as pool:
                    risks = pool.starmap(_risks, [(cut, name == "noaa_told") for cut in cuts])
                if made := [n for n, found in enumerate(risks) if found is not None]:
                    cells = row([cuts[n] for n in made], np.array([risks[n] for n in made]))
                    print(f"| {name} | {years} | `{method}` | {cells} |", flush=True)


_forecasters: list[Forecaster] = []


def _begin(method: str, settings: dict[str, object]) -> None:
    _forecasters.append(Forecaster(method, **settings))


def _risks(cut: Cut, conditioned: bool) -> Floats | None:
    return _forecasters[-1].risks(cut, conditioned)


def _failures(group: list[Cut]) -> tuple[int, Floats, Floats] | None:
    return _forecasters[-1].failures(group)


if __name__ == "__main__":
    main()
