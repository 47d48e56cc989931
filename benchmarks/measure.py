"""What the benchmarks share: the clock, the result rows, and the peers."""

import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Result:
    work: str
    against: str
    ratio: float | None  # None where the peer or the data are absent
    goal: float
    at_least: bool
    detail: str = ""

    def __str__(self) -> str:
        goal = f"{'≥' if self.at_least else '≤'} {self.goal:.3g}"
        if self.ratio is None:
            return f"| {self.work} | {self.against} | skipped | {goal} | {self.detail} |"
        met = self.ratio >= self.goal if self.at_least else self.ratio <= self.goal
        ratio = f"{self.ratio:.3g}" + ("" if met else " (missed)")
        return f"| {self.work} | {self.against} | {ratio} | {goal} | {self.detail} |"


def least_times(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each one's least CPU seconds. They take turns, so that a busy spell slows them all."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            started = time.process_time()
            work()
            taken.append(time.process_time() - started)
    return [min(taken) for taken in times]


def run_r(script: str, *arguments: object, package: str = "base") -> list[float] | None:
    """The numbers that a peer's script prints, or None if R or its package is absent."""
    probe = ["Rscript", "-e", f"library({package})"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        return None
    command = ["Rscript", ROOT / "benchmarks" / "peers" / script, *map(str, arguments)]
    return [float(word) for word in subprocess.check_output(command, text=True).split()]
