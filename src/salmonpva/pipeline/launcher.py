"""A process that imports what jobs need once, and forks a copy of itself for each job.

`pipeline.warm` starts it and sends it scripts. It runs none itself, so jobs share no state.
"""

import gc
import importlib
import os
import runpy
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection


def serve(connection: Connection) -> str | None:
    """Returns a script in each fork, and None in the launcher once the run has ended."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it is for the job, and for Snakemake
    with connection, suppress(EOFError, ConnectionError):
        while True:
            script, modules, scratch = connection.recv()
            for module in modules:
                with suppress(Exception):  # the job will meet the same error, and report it
                    importlib.import_module(module)
            gc.freeze()  # or a fork's first collection would copy every page
            if not (job := os.fork()):
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                os.environ.update({"TMPDIR": scratch} if scratch else {})
                connection.recv()  # a short job could end before its benchmark had begun
                return script
            connection.send(job)
            connection.send(os.waitstatus_to_exitcode(os.waitpid(job, 0)[1]))
    return None


if __name__ == "__main__" and (script := serve(Connection(int(sys.argv.pop())))):
    runpy.run_path(script, run_name="__main__")
