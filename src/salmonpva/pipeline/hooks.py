"""What happens before a run's first job, and after its last."""

import sys
from pathlib import Path
from typing import Any

from salmonpva.audit.manifest import MANIFEST
from salmonpva.base.faults import InputError
from salmonpva.base.store import load
from salmonpva.pipeline.closing import closing_summary
from salmonpva.pipeline.job import disk_advice
from salmonpva.pipeline.ledger import Ledger
from salmonpva.pipeline.lock import lock
from salmonpva.pipeline.progress import show_progress
from salmonpva.pipeline.warm import start_jobs_warm
from salmonpva.pipeline.workflow import Jobs


def begin(workflow: Any, jobs: Jobs) -> None:
    try:
        if workflow.executor_plugin.name == "slurm":
            from salmonpva.pipeline.slurm import check_accounts

            check_accounts(workflow.dag)
        lock(jobs.results)
        _clear_the_way(workflow.dag, jobs)
    except InputError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(disk_advice(error, jobs.results))
    if not (workflow.output_settings.verbose or workflow.output_settings.printshellcmds):
        show_progress(workflow)
    _tune(workflow)


def _tune(workflow: Any) -> None:
    if workflow.local_exec:
        # The limit on submissions is for a queue's sake, and no option turns it off. With it, each
        # finished job leaves a timer that wakes the scheduler every second for the rest of the run.
        workflow.scheduler.job_rate_limiter = None
    start_jobs_warm()


def _clear_the_way(dag: Any, jobs: Jobs) -> None:
    ledger = Ledger(jobs.results)
    if faults := ledger.in_the_way(jobs.published, jobs.study.inputs):
        raise InputError(faults)
    # A job's log and benchmark go when its output does.
    planned = {
        jobs.relative(file): jobs.key_of(file) or jobs.key_of(job.output[0])
        for job in dag.jobs
        if job.output
        for file in job.products()
    }
    ledger.clear_unfinished()
    for path in ledger.sweep({*jobs.current_keys, *planned.values()} - {""}, jobs.published):
        print(f"{jobs.results / path} is out of date, but someone has edited it, so it is kept.")
    ledger.note(planned)
    # A manifest stands only beside finished results.
    if any(jobs.relative(f) in jobs.published for job in dag.needrun_jobs() for f in job.output):
        ledger.remove(MANIFEST)


def finish(workflow: Any, jobs: Jobs) -> None:
    if "all" in map(str, workflow.output_settings.quiet or ()):
        return
    if all(file.exists() for file in [jobs.manifest, *jobs.summaries]):
        opening: Path = jobs.index if jobs.index.exists() else jobs.results / "tables"
        print(closing_summary(jobs.study, map(load, jobs.summaries), opening), flush=True)


def fail(jobs: Jobs) -> None:
    print(
        f"\nThe run stopped early. The cause is above, and each job's log is in {jobs.logs}.\n"
        "Mend the cause, then run the same command again. It goes on from the work that is kept.",
        file=sys.stderr,
    )
