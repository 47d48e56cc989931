"""One job: `python -m salmonpva.workflow.job TICKET LOG` does the tasks that its ticket lists.

A task that is done already is passed over. One that fails leaves a note in place of its result,
which each later task hands on. So the batch goes on, and only what needed that task fails.
"""

import gc
import importlib
import sys
import time
import traceback
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

from salmonpva.base import store
from salmonpva.base.files import disk_advice, write
from salmonpva.workflow.code import code_digest


@dataclass(frozen=True)
class Work:
    """In place of an argument: the results of these tasks, each read only when it is reached."""

    tasks: tuple[str, ...]
    form: str = "list"  # or "one", or "stream"


@dataclass(frozen=True)
class Task:
    """One call of a function. Its result is `<name>.pkl`, or the files in the folder `<name>`."""

    rule: str
    owner: str  # a population, a group, a shared fit, or nothing
    name: str  # from the results folder
    key: str
    function: str
    arguments: tuple[Any, ...]
    modules: tuple[str, ...]  # the function's own, and those that it loads by name
    code: str  # their digest
    publishes: tuple[str, ...] = ()
    seconds: float = 0  # at worst
    part: int = 0

    @property
    def files(self) -> list[str]:
        return [f"{self.name}/{path}" for path in self.publishes] or [f"{self.name}.pkl"]

    @property
    def needs(self) -> list[str]:
        return [name for each in self.arguments if isinstance(each, Work) for name in each.tasks]


@dataclass(frozen=True)
class Ticket:
    """All that a job needs to know. Snakemake on a node reads it in place of the study."""

    results: str
    tasks: tuple[Task, ...]
    inputs: tuple[str, ...] = ()
    afresh: bool = False  # redo what is done already


def _read(work: Work, results: Path) -> Any:
    each: Iterator[Any] = (store.load(results / f"{name}.pkl") for name in work.tasks)
    return each if work.form == "stream" else next(each) if work.form == "one" else list(each)


def _import(modules: tuple[str, ...]) -> None:
    """They last as long as the process, so no time is spent searching them for garbage."""
    gc.disable()
    try:
        for module in modules:
            importlib.import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _do(task: Task, results: Path) -> None:
    if code_digest(*task.modules) != task.code:
        sys.exit("The code, or a library, is not what the run began with. Run the command again.")
    module, _, function = task.function.rpartition(".")
    if module not in sys.modules:
        _import(task.modules)
    arguments = [_read(a, results) if isinstance(a, Work) else a for a in task.arguments]
    value = getattr(importlib.import_module(module), function)(*arguments)
    if task.name and not task.publishes:
        store.save(value, results / f"{task.name}.pkl")


def _attempt(task: Task, results: Path, log: TextIO) -> str:
    """Gives the reason, if it fails."""
    for name in task.needs:
        if not (results / f"{name}.pkl").exists() and (note := results / f"{name}.failed").exists():
            return note.read_text(encoding="utf-8")
    try:
        _do(task, results)
    except (OSError, MemoryError):
        raise  # the machine's fault, for Snakemake to try again
    except store.DamagedFile as error:
        reason = f"{error} is damaged. Delete it, then run the same command again."
    except Exception as error:
        traceback.print_exc(file=log)
        reason = f"The step '{task.rule}' failed for {task.owner or 'the study'}: {error!r}."
        reason += f" See {log.name}."
    else:
        return ""
    print(reason, file=log)
    return reason


def run(ticket: Ticket, log: TextIO) -> None:
    results = Path(ticket.results)
    for task in ticket.tasks:
        if task.name:
            (results / f"{task.name}.failed").unlink(missing_ok=True)
            if not ticket.afresh and all((results / file).exists() for file in task.files):
                continue
        started = time.perf_counter()
        if not (reason := _attempt(task, results, log)):
            took = f"{time.perf_counter() - started:.2f} s"
            print(f"{task.rule} {task.owner or 'study'}: {took}", file=log, flush=True)
        elif task.owner:
            print(reason, file=sys.stderr)
            write(results / f"{task.name}.failed", reason)
        else:
            sys.exit(reason)


if __name__ == "__main__":
    from salmonpva.workflow import job

    try:
        with Path(sys.argv[2]).open("w", encoding="utf-8") as opened:
            job.run(store.load(sys.argv[1]), opened)
    except OSError as fault:
        sys.exit(disk_advice(fault, sys.argv[2]))
    gc.freeze()  # the process is about to end, and need not search its libraries for garbage
