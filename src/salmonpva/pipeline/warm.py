"""Start local jobs with their libraries already imported.

A job's work often takes less time than importing NumPy, SciPy and Matplotlib. So where Snakemake
would start a new Python for a script, we hand the same script to a `launcher`. Each job is still a
process of its own, with its own log, benchmark and exit code. Jobs on a cluster start as usual.
"""

import atexit
import os
import subprocess
import sys
import threading
from contextlib import nullcontext
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from snakemake.benchmark import benchmarked
from snakemake.script import PythonScript

from salmonpva.pipeline.code import imported_modules

_ALWAYS = ["snakemake.iocontainers", "snakemake.logging", "scipy.special"]
_ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")
}
_idle = threading.local()  # Snakemake has a thread for each job that may run at once


def start_jobs_warm() -> None:
    if sys.platform != "linux":  # macOS's own libraries do not survive a fork
        return
    start_cold = PythonScript.execute_script

    def execute_script(job: Any, script: str, edit: bool = False) -> None:
        elsewhere = job.conda_env or job.container_img or job.env_modules or job.shadow_dir
        if elsewhere or job.threads != 1:
            start_cold(job, script, edit)
        elif status := _run(job, script):
            raise subprocess.CalledProcessError(status, job.local_path)

    PythonScript.execute_script = execute_script


def _run(job: Any, script: str) -> int:
    launcher = vars(_idle).pop("launcher", None) or _new_launcher()
    modules = _ALWAYS + imported_modules(Path(job.local_path))
    try:
        launcher.send((script, modules, job.resources.get("tmpdir")))
        process = launcher.recv()
        with nullcontext() if job.bench_record is None else benchmarked(process, job.bench_record):
            launcher.send("go")
            status = launcher.recv()
    except (EOFError, ConnectionError):  # it was killed, and the next job will start another
        return 1
    _idle.launcher = launcher
    return status


def _new_launcher() -> Any:
    """It ends when its connection closes, and so with this process."""
    ours, theirs = Pipe()
    with theirs:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "salmonpva.pipeline.launcher", str(theirs.fileno())],
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            env=os.environ | _ONE_THREAD,
        )
    atexit.register(process.wait)  # so that `time` counts the jobs
    atexit.register(ours.close)
    return ours
