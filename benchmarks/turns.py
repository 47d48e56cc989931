"""Time whole commands side by side, on a machine whose speed drifts.

All start together and take turns of a few seconds, while the others are suspended. Each is charged
for its own turns alone. A slow minute then slows them all, and drops out of their ratios.
"""

import os
import signal
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Contestant:
    command: list[str]
    folder: Path
    cores: int
    turn: float  # seconds; in proportion to its expected time, so that all finish together
    seconds: float = 0
    cpu: float = 0  # known once it has finished
    process: subprocess.Popen[bytes] | None = None

    @property
    def finished(self) -> bool:
        return self.process is not None and self.process.returncode is not None

    def take_turn(self) -> None:
        started, before = time.perf_counter(), _cpu_of_children()
        if self.process is None:
            self.process = self._start()
        os.killpg(self.process.pid, signal.SIGCONT)
        try:
            self.process.wait(self.turn)
        except subprocess.TimeoutExpired:
            os.killpg(self.process.pid, signal.SIGSTOP)
        self.seconds += time.perf_counter() - started
        self.cpu += _cpu_of_children() - before
        if self.process.returncode:
            raise RuntimeError((self.folder / "printed.txt").read_text())

    def _start(self) -> subprocess.Popen[bytes]:
        # Snakemake's own work must not spill onto a core that the run was not given.
        allowed = sorted(os.sched_getaffinity(0))[: self.cores]
        with (self.folder / "printed.txt").open("w") as printed:
            return subprocess.Popen(
                self.command,
                cwd=self.folder,
                stdout=printed,
                stderr=printed,
                start_new_session=True,
                preexec_fn=lambda: os.sched_setaffinity(0, allowed),
            )


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def race(*contestants: Contestant) -> None:
    try:
        while running := [each for each in contestants if not each.finished]:
            for each in running:
                each.take_turn()
    finally:
        for each in contestants:
            if each.process and not each.finished:
                with suppress(ProcessLookupError):
                    os.killpg(each.process.pid, signal.SIGKILL)
