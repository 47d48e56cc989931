"""Print the table of docs/performance.md. Name parts to run only those."""

import argparse
import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in a job; it must be set before NumPy loads

import cluster
import models
import scaling
import whole_runs
from measure import ROOT

PARTS = {
    "projection": models.projection,
    "posterior": models.posterior,
    "bootstrap": models.bootstrap,
    "noaa": whole_runs.noaa,
    "release": whole_runs.release,
    "planning": cluster.planning,
    "cluster": cluster.cluster,
    "replicates": whole_runs.replicates,
    "groups": scaling.groups,
    "group_share": scaling.group_share,
    "streams": scaling.streams,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}")
    chosen = parser.parse_args().parts or list(PARTS)
    if unknown := set(chosen) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()}")
    os.chdir(ROOT)
    print("| Work | Against | Ratio | Goal | Measured |\n|---|---|---|---|---|")
    for part in chosen:
        for result in PARTS[part]():
            print(result, flush=True)
