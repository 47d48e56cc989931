"""Time the reading and fitting of 100,000 simulated histories, one line a fish.

python benchmarks/marks.py
"""

import runpy
import tempfile
import time
from pathlib import Path

import numpy as np

from salmonpva.engine.history import fit_shared
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

SIMULATION = runpy.run_path(str(Path(__file__).parents[1] / "resources/tagging/simulate.py"))
FISH = 100_000


def main(file: Path) -> None:
    print("method occasions | CPU seconds to: simulate read fit | (read + fit) / simulate")
    for occasions in (6, 11, 21):
        times = [time.process_time()]
        tagged = [FISH // (occasions - 1)] * (occasions - 1) + [0]
        fish = SIMULATION["histories"](SIMULATION["PARR"], tagged, np.random.default_rng(0))
        simulating = time.process_time() - times[0]
        for method, step in (("cjs", 2), ("barker", 1)):
            file.write_text("".join(f"{text[::step]} 1;\n" for text in fish.elements()))
            times = [time.process_time()]
            analyses = {"tags": {"method": method, "histories": str(file)}}
            shared = plan_study(load_config([], {"analyses": analyses})).shared["tags"]
            times.append(time.process_time())
            fit_shared(shared, [])
            read, fit = np.diff([*times, time.process_time()])
            ratio = (read + fit) / simulating
            print(f"{method} {occasions} | {simulating:.1f} {read:.1f} {fit:.1f} | {ratio:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "fish.inp")
