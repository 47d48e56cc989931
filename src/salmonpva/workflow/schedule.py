"""Which tasks share a job, and what each job must wait for, given what the results folder holds."""

import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from salmonpva.base.faults import InputError
from salmonpva.base.names import slug
from salmonpva.base.store import digest
from salmonpva.study.audit import ending
from salmonpva.study.audit.inputs import plan_and_keep, trail_of
from salmonpva.study.audit.ledger import Ledger
from salmonpva.study.audit.manifest import MANIFEST
from salmonpva.study.audit.receipts import RECEIPTS
from salmonpva.study.settings import StudyConfig
from salmonpva.workflow.code import code_digest, software
from salmonpva.workflow.job import Task
from salmonpva.workflow.lock import LOCK
from salmonpva.workflow.tasks import OWNERS, Tasks

LARGEST_BATCH = 32
TIDIED = "work/_study/tidied"
# Batches in one job, for the rules whose tasks take no longer than a job does to start.
_QUICK = {"reconstruct": 16} | dict.fromkeys(("fit", "hindcast", "summarise", "report"), 3)
_QUICK |= dict.fromkeys(("summarise_group", "group_report"), 3)


@dataclass(frozen=True)
class Job:
    name: str  # its rule, a slash, and its wildcard `batch`
    tasks: tuple[Task, ...]

    @property
    def marker(self) -> str:
        """Its output, for Snakemake. The tasks' files are not, or one failure would delete all."""
        return f"work/_jobs/{self.name}.done"


@dataclass(frozen=True)
class Wait:
    """What a job waits for, as paths from the results folder."""

    inputs: list[str]
    settled: bool  # its results are right already


class Schedule:
    def __init__(self, config: StudyConfig, results: Path) -> None:
        self.study, contents = plan_and_keep(config)
        self.results, self.tasks = results, Tasks(self.study, str(results))
        self.makers = {path: task for task in self.tasks.values() for path in task.publishes}
        self.trail = trail_of(config, contents, software())
        self.fingerprints = {path: task.key for path, task in self.makers.items()}
        audit_key = digest(self.trail.provenance, self.fingerprints)[:16]
        self.fingerprints |= dict.fromkeys(self.trail.files, audit_key)
        self.jobs: dict[str, Job] = {}
        self._job_of: dict[str, Job] = {}
        self._batch("reconstruct")
        self.survey()

    def survey(self) -> None:
        """Read what the results folder holds, and refuse to run where that would do harm."""
        self.ledger = Ledger(self.results)
        work = [f"{name}{kind}" for name in self.tasks for kind in ("", ".pkl", ".failed")]
        others = [MANIFEST, LOCK, TIDIED, RECEIPTS, ending.STAGED_TRAIL, "work/_jobs", "logs"]
        paths = dict.fromkeys([*self.fingerprints, *work, *others])
        if faults := self.ledger.in_the_way(paths, self.study.inputs):
            raise InputError(faults)

    def batch_all(self) -> None:
        """For a whole run. Otherwise each task has a job, so one report costs one population."""
        if len(self._job_of) < len(self.tasks):
            self._batch(*{task.rule for task in self.tasks.values()})

    def _batch(self, *rules: str) -> None:
        """Starting a job costs about as much as a task, and a job uses one core. The square root
        keeps the first small and the jobs many."""
        places = {
            "": _places(sorted(self.study.assessments)),
            "_shared/": _places(sorted(self.study.shared)),
            "_groups/": _places(sorted(self.study.groups)),
        }
        batches = defaultdict(list)
        for task in self.tasks.values():
            if task.rule in rules and task.name not in self._job_of:
                place = places[OWNERS.get(task.rule, "")].get(task.owner, 0)
                batches[task.rule, place // _QUICK.get(task.rule, 1), task.part].append(task)
        for tasks in batches.values():
            self._add(tasks)

    def _add(self, tasks: list[Task]) -> Job:
        first, others = tasks[0], len(tasks) - 1
        label = (slug(first.owner)[:40] if first.owner else "study") + f"+{others}" * bool(others)
        key = digest([task.name for task in tasks])[:16]
        job = Job(f"{first.rule}/{label}-{key}", tuple(tasks))
        self.jobs[job.name] = job
        self._job_of |= dict.fromkeys((task.name for task in tasks), job)
        return job

    def job_of(self, name: str) -> Job:
        return self._job_of.get(name) or self._add([self.tasks[name]])

    def is_current(self, *paths: str) -> bool:
        return all(self.ledger.is_current(path, self.fingerprints[path]) for path in paths)

    def is_done(self, task: Task) -> bool:
        if task.publishes and self.is_current(*task.publishes):
            return True
        return all(
            (self.results / file).exists() or (path is not None and self.is_current(path))
            for file, path in zip(task.files, task.publishes or [None], strict=True)
        )

    def wait_of_job(self, job: Job) -> Wait:
        before = {self.job_of(name).marker: None for task in job.tasks for name in task.needs}
        settled = (self.results / job.marker).exists() and all(map(self.is_done, job.tasks))
        return Wait(list(before), settled)

    def wait_of_files(self, *paths: str) -> Wait:
        return Wait([self.job_of(self.makers[paths[0]].name).marker], self.is_current(*paths))

    def wanted(self, pages: bool) -> list[str]:
        return [path for path in self.makers if pages or path.startswith("tables/")]

    def is_sealed(self, pages: bool) -> bool:
        sealed = ending.is_sealed(self.ledger, self.trail.provenance, self.fingerprints)
        return sealed and self.is_current(*self.wanted(pages))

    def sealing(self) -> Task:
        return _last_task("manifest", "seal", str(self.results), self.trail, self.fingerprints)

    def tidying(self, pages: bool) -> Task:
        publications = [path.rpartition(".")[0] for path in self.makers]
        kept = {*self.tasks, *self.jobs, *publications, "tables"}
        return _last_task("tidy", "tidy", str(self.results), self.fingerprints, pages, kept)


def _places(names: list[str]) -> dict[str, int]:
    """Each one's batch. The batches differ in size by one at most."""
    count = math.ceil(len(names) / min(math.isqrt(len(names)) + 1, LARGEST_BATCH))
    return {name: place * count // len(names) for place, name in enumerate(names)}


def _last_task(rule: str, function: str, *arguments: object) -> Task:
    module = ending.__name__
    return Task(rule, "", "", "", f"{module}.{function}", arguments, (module,), code_digest(module))
