"""Score each method's ten-year forecasts on a file in NOAA's layout.

python benchmarks/hindcast.py PNW_Listed_Salmonids_2016.csv
"""

import argparse
import sys
from collections import Counter

import pandas as pd

from salmonpva import api
from salmonpva.engine.hindcast.score import NO_CHANGE, Record

FEWEST_COUNTS, FEWEST_BROODS = 25, 10
BROODS = {"broods": {"minimum": FEWEST_BROODS}}
METHODS = {
    "dynamic": BROODS,
    "empirical": {},
    "bayesian_ricker": BROODS,
    "capm": BROODS,
    "count_based": {},
}


def halves(groups: list[str]) -> dict[str, str]:
    """ESUs, from the most populations to the fewest, dealt out in the order A B B A."""
    sizes = Counter(groups)
    ranked = sorted(sizes, key=lambda group: (-sizes[group], group))
    return {g: "held out" if place % 4 in (1, 2) else "chosen on" for place, g in enumerate(ranked)}


def forecasts(noaa: str, withhold: list[int]) -> pd.DataFrame:
    """The forecasts that every method could make, with each one's half."""
    analyses = {
        method: {"method": method, "hindcast": {"withhold": withhold}, **settings}
        for method, settings in METHODS.items()
    }
    config = {"data": {"noaa": noaa}, "on_error": "skip_population", "analyses": analyses}
    study = api.load_study(config)
    groups = {
        name: name.rpartition(" (")[2]
        for name in study.populations
        if (api.reconstruct(study, name)["runs"].natural > 0).sum() >= FEWEST_COUNTS
    }
    tables = [api.hindcast(study, name)["hindcast"] for name in groups]
    rows = pd.DataFrame([row for table in tables for row in table.to_dict("records")])
    if rows.empty:
        sys.exit("No population has a record long enough for a hindcast.")
    rows = rows[(rows.analysis != "capm") | (rows.curve == "all")]
    rows = rows[rows.groupby(["population", "cut_year"]).crps.transform("size") == len(METHODS)]
    return rows.assign(half=rows.population.map(groups).map(halves(list(groups.values()))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("noaa", help="the data file")
    parser.add_argument("--withhold", type=int, nargs="+", default=[10, 15, 20], metavar="YEARS")
    arguments = parser.parse_args()
    try:
        rows = forecasts(arguments.noaa, arguments.withhold)
    except api.InputError as error:
        sys.exit(str(error))
    print("| ESUs | Forecasts | Method | 80% interval holds | CRPS | ÷ Ricker | ÷ no change |")
    print("|---|--:|---|--:|--:|--:|--:|")
    for half, part in [("all", rows), *rows.groupby("half")]:
        each = {method: part[part.analysis == method].to_dict("records") for method in METHODS}
        records = {f"`{method}`": Record.of(found) for method, found in each.items()}
        records["no change"] = Record.of(each["dynamic"], NO_CHANGE)
        for method, record in records.items():
            ricker, naive = (
                record.crps / records[m].crps for m in ("`bayesian_ricker`", "no change")
            )
            print(
                f"| {half} | {record.forecasts} | {method} | {record.coverage:.0%} "
                f"| {record.crps:.3f} | {ricker:.2f} | {naive:.2f} |"
            )


if __name__ == "__main__":
    main()
