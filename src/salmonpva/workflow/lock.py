"""One run at a time in a results folder.

Snakemake's own lock is a file that outlives a killed run, guards the working directory rather than
the results, and does not stop `--delete-all-output`. This one is the system's, and ends with the
process however that ends.
"""

import fcntl
import os
import sys
from pathlib import Path

LOCK = "work/_study/lock"


def lock(results: Path) -> int:
    """Hold the folder until this process ends, or exit if another holds it."""
    (results / LOCK).parent.mkdir(parents=True, exist_ok=True)
    handle = os.open(results / LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        holder = os.read(handle, 200).decode(errors="replace").strip()
        sys.exit(
            f"Another run is writing to {results}{f' ({holder})' if holder else ''}. Wait for it to"
            " end, or stop it, then run the same command again."
        )
    except OSError:
        print(f"{results} is on a disk without locks, so start no second run there.", flush=True)
    return handle


def sign(handle: int) -> None:
    """Say who holds the lock. This waits for the first job, so that an idle run changes nothing."""
    os.ftruncate(handle, 0)
    os.write(handle, f"process {os.getpid()} on {os.uname().nodename}\n".encode())
