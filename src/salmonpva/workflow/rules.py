"""A study as the Snakefile sees it: the functions for each rule's inputs and parameters.

Snakemake reads the Snakefile again for every job on a cluster. So the study is loaded only when a
target asks for it. Each job then gets a ticket, and on a node the same functions read that alone.
"""

import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from salmonpva.base import store
from salmonpva.base.config_files import as_written, default_config, from_home, merged, read_yaml
from salmonpva.base.faults import InputError
from salmonpva.base.files import disk_advice, write
from salmonpva.base.names import counted, suggest
from salmonpva.study.audit.manifest import MANIFEST
from salmonpva.study.catalog import TABLE_PATHS
from salmonpva.workflow import command
from salmonpva.workflow.home import CONFIGS
from salmonpva.workflow.job import Task, Ticket
from salmonpva.workflow.lock import lock, sign

if TYPE_CHECKING:
    from salmonpva.workflow.schedule import Schedule, Wait

_STANDALONE = "salmonpva_standalone"  # the key of workflow/standalone.yaml
_OfWildcards = Callable[[Any], Any]


@contextmanager
def _plainly() -> Iterator[None]:
    """Snakemake would show these with a traceback."""
    try:
        yield
    except InputError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(disk_advice(error, Path.cwd()))


def growing(amount: int | Callable[[Any], int]) -> Callable[..., int]:
    """A resource that doubles with each retry, in case the job was stopped for want of it."""
    return lambda wildcards, attempt: (
        (amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)
    )


class Jobs:
    """`files` are the config files that Snakemake has read, and `ancient` is its flag."""

    def __init__(self, config: Mapping[str, Any], files: Sequence[Any], ancient: Any) -> None:
        self._ancient, self._files = ancient, list(files)
        with _plainly():
            if _STANDALONE in config:
                self._files = json.loads(os.environ.get(CONFIGS, "[]")) or [default_config()]
                overrides = {key: value for key, value in config.items() if key != _STANDALONE}
                self._given = merged(*(read_yaml(Path(file)) for file in self._files), overrides)
            else:
                self._given = as_written(config, self._files)
        named = self._given.get("results", "results")
        if not isinstance(named, str) or not named or set(named) & set("{}"):
            named = self._settings().results
        self.results = Path(from_home(named))
        if ".." in self.results.parts:  # Snakemake's backups would climb out of their own folder
            self.results = self.results.resolve()
        self.tables = [self.results / path for path in TABLE_PATHS]
        self._scratch = Path(".snakemake/salmonpva", store.digest(str(self.results))[:16])
        self._asked: set[str] = set()
        self._lock: int | None = None

    def _settings(self) -> Any:
        from salmonpva.study.settings import checked

        with _plainly():
            return checked(self._given, self._files)

    @cached_property
    def _schedule(self) -> "Schedule":
        """Reads and checks the config and every table. Bad input stops the run here."""
        from salmonpva.workflow.schedule import Schedule

        with _plainly():
            schedule = Schedule(self._settings(), self.results)
            if not command.only_looks():
                self._lock = lock(self.results)
                schedule.survey()  # another run may have ended meanwhile
                shutil.rmtree(self._scratch, ignore_errors=True)
            write(self._clock, str(time.time_ns()))
        return schedule

    @property
    def _clock(self) -> Path:
        """A file that is newer than any result. Being absolute, it takes no module's prefix."""
        return (self._scratch / "now").absolute()

    @property
    def _pages(self) -> bool:
        return self._asked != {"tables"}

    def _inputs(self, wait: "Wait", exists: bool) -> list[Any]:
        """Snakemake goes by dates, and we by keys. So results that are right get inputs whose
        dates do not count, and those that are wrong get one more input, which is new."""
        files = [self.results / path for path in wait.inputs]
        if wait.settled and not command.forces():
            files = [self._ancient(file) for file in files if file.exists()]
        return [*files, self._clock if exists and not wait.settled else self._ancient(self._clock)]

    def _issue(self, name: str, tasks: Sequence[Task], inputs: Sequence[Any] = ()) -> None:
        if self._lock is not None:
            files = tuple(map(str, inputs[:-1]))
            ticket = Ticket(str(self.results), tuple(tasks), files, command.forces())
            with _plainly():
                store.save(ticket, self._scratch / f"{name}.pkl")

    # Targets

    def target(self, name: str) -> _OfWildcards:
        def inputs(wildcards: Any) -> list[Path]:
            from salmonpva.workflow.schedule import TIDIED

            self._asked.add(name)
            self._schedule.batch_all()
            paths = [*self._schedule.wanted(name == "all"), MANIFEST, TIDIED]
            return [self.results / path for path in paths]

        return inputs

    def checked(self, wildcards: Any) -> list[Path]:
        print(f"The study can run: {counted(len(self._schedule.study.assessments), 'population')}.")
        return []

    # Jobs that do a batch of tasks

    def ticket(self, rule: str) -> _OfWildcards:
        return lambda wildcards: self._scratch / rule / f"{wildcards.batch}.pkl"

    def _tasks(self, rule: str, wildcards: Any) -> Ticket:
        if "_schedule" in vars(self):
            if job := self._schedule.jobs.get(f"{rule}/{wildcards.batch}"):
                return Ticket(str(self.results), job.tasks)
        elif (file := self.ticket(rule)(wildcards)).exists():
            return store.load(file)
        sys.exit(f"The study has no job {rule}/{wildcards.batch}. Run the whole command again.")

    def before(self, rule: str) -> _OfWildcards:
        def inputs(wildcards: Any) -> list[Any]:
            ticket = self._tasks(rule, wildcards)
            if "_schedule" not in vars(self):
                return list(ticket.inputs)
            job = self._schedule.jobs[f"{rule}/{wildcards.batch}"]
            files = self._inputs(
                self._schedule.wait_of_job(job), (self.results / job.marker).exists()
            )
            # A report that is in its place has left the folder in which its task would look for it.
            tasks = [t for t in job.tasks if command.forces() or not self._schedule.is_done(t)]
            self._issue(job.name, tasks, files)
            return files

        return inputs

    def minutes(self, rule: str) -> Callable[..., int]:
        """At worst. It doubles with each retry."""
        return growing(lambda w: 2 + round(sum(t.seconds for t in self._tasks(rule, w).tasks) / 60))

    # Jobs that put finished files in their places

    def _paths(self, patterns: Sequence[str], wildcards: Any) -> list[str]:
        paths = [pattern.format(**dict(wildcards.items())) for pattern in patterns]
        if paths[0] not in self._schedule.makers:
            advice = suggest(paths[0], self._schedule.makers)
            sys.exit(f"The study makes no '{paths[0]}' in {self.results}. {advice}")
        return paths

    def finished(self, *patterns: str) -> _OfWildcards:
        def inputs(wildcards: Any) -> list[Any]:
            paths = self._paths(patterns or TABLE_PATHS, wildcards)
            if not self._schedule.makers[paths[0]].owner:
                self._schedule.batch_all()
            exists = any((self.results / path).exists() for path in paths)
            return self._inputs(self._schedule.wait_of_files(*paths), exists)

        return inputs

    def placing(self, *patterns: str) -> Callable[..., list[str]]:
        """The arguments of `workflow.publish`."""

        def arguments(wildcards: Any, output: Any) -> list[str]:
            path = self._paths(patterns or TABLE_PATHS, wildcards)[0]
            if Path(output[0]) != self.results / path:
                sys.exit("A module's 'prefix' is not supported. Set 'results' in its config.")
            task, name = (
                self._schedule.makers[path],
                path.rpartition(".")[0] if patterns else "tables",
            )
            return [str(self.results), name, task.name, task.key]

        return arguments

    # The last two jobs

    def last_ticket(self, rule: str) -> Path:
        return self._scratch / f"{rule}.pkl"

    def audited(self, wildcards: Any) -> list[Any]:
        from salmonpva.workflow.schedule import Wait

        schedule = self._schedule
        schedule.batch_all()
        self._issue("manifest", [schedule.sealing()])
        files = [self.results / path for path in schedule.wanted(self._pages)]
        return files + self._inputs(Wait([], schedule.is_sealed(self._pages)), True)

    def sealed(self, wildcards: Any) -> list[Any]:
        from salmonpva.workflow.schedule import Wait

        self._schedule.batch_all()
        self._issue("tidy", [self._schedule.tidying(self._pages)])
        return [self.results / MANIFEST, *self._inputs(Wait([], not self._leftovers()), True)]

    def _leftovers(self) -> list[str]:
        from salmonpva.study.audit.ending import leftovers

        return leftovers(self._schedule.ledger, self._schedule.fingerprints, self._pages)

    def removals(self, wildcards: Any) -> str:
        named = [str(self.results / path) for path in self._leftovers()]
        return "\n    ".join(
            ["Remove outdated work files and logs" + ", and:" * bool(named), *named]
        )

    # Hooks. Snakemake runs none for a module, so nothing depends on them.

    def begin(self) -> None:
        if self._lock is not None:
            with _plainly():
                sign(self._lock)

    def finish(self) -> None:
        from salmonpva.workflow.closing import closing_summary

        if not self._asked or command.is_silent():
            return
        schedule = self._schedule
        schedule.survey()
        files = [self.results / f"{name}.pkl" for name in schedule.tasks.summaries]
        if schedule.is_sealed(self._pages) and all(file.exists() for file in files):
            opening = self.results / ("index.html" if self._pages else "tables")
            print(closing_summary(schedule.study, map(store.load, files), opening), flush=True)

    def fail(self) -> None:
        print(
            f"\nThe run did not finish. The cause is above. Logs are in {self.results / 'logs'}.\n"
            "Mend the cause, then run the same command again. It goes on from the finished work.",
            file=sys.stderr,
        )
