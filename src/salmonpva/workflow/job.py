"""What every script needs: its rule's files as records, a log, and errors in plain words."""

import sys
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any

from salmonpva.base import store
from salmonpva.base.digests import digest
from salmonpva.base.files import disk_advice
from salmonpva.study.audit.manifest import AuditError
from salmonpva.study.audit.receipts import publishing


class Job:
    def __init__(self, snakemake: Any) -> None:
        self._snakemake, self.subject = snakemake, "the study"
        self._log = Path(snakemake.log[0])
        # The digests of every input that this job's results depend on, directly or not.
        self.sources = store.WorkFiles(f for f in snakemake.input if f.endswith(".npz")).sources
        self.sources.update(filter(None, [snakemake.wildcards.get("digest")]))

    @property
    def fingerprint(self) -> str:
        return digest(sorted(self.sources))[:16]

    def read(self, name: str) -> store.WorkFiles:
        """The records in the rule's input of this name."""
        files = self._snakemake.input[name]
        return store.WorkFiles([files] if isinstance(files, str) else files)

    def read_each(self, name: str) -> list[store.WorkFiles]:
        """Read each file of an input separately, where all have records of the same names."""
        return [store.WorkFiles([file]) for file in self._snakemake.input[name]]

    def setting(self, name: str) -> Any:
        return self.read(name)[name]

    def each(self, names: Iterable[str]) -> Iterator[str]:
        """Yield each name, log the time that it took, and remember it for any error message."""
        for self.subject in names:
            started = time.perf_counter()
            yield self.subject
            self._say(
                f"{self._snakemake.rule} {self.subject}: {time.perf_counter() - started:.2f} s"
            )
        self.subject = "the study"

    def write(self, records: Iterable[tuple[str, Any]]) -> None:
        output = Path(self._snakemake.output[0])
        store.save(output, records, self.sources)
        if own := self._snakemake.wildcards.get("digest"):
            # Delete older versions, or reverting a change would leave later results stale.
            for other in set(output.parent.glob(output.name.replace(own, "*"))) - {output}:
                other.unlink()

    def publishing(self, only: Iterable[str] = ()) -> AbstractContextManager[None]:
        """A context in which to write the rule's results, which records them in its receipt."""
        output = self._snakemake.output
        files = [Path(file) for file in only or output if file != output.receipt]
        results = Path(self._snakemake.params.results)
        return publishing(results, Path(output.receipt), files, self.sources, self.fingerprint)

    def _say(self, text: str) -> None:
        with self._log.open("a", encoding="utf-8") as log:
            print(text, file=log)


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    log, job = Path(snakemake.log[0]), None
    try:
        log.write_text("", encoding="utf-8")
        yield (job := Job(snakemake))
        return
    except (store.DamagedFile, AuditError) as error:
        message = str(error)
    except OSError as error:
        message = disk_advice(error, log)
    except Exception as error:
        with log.open("a", encoding="utf-8") as file:
            traceback.print_exc(file=file)
        subject = job.subject if job else "the study"
        message = f"The step '{snakemake.rule}' failed for {subject}: {error!r}. See {log}."
    with suppress(OSError), log.open("a", encoding="utf-8") as file:
        print(message, file=file)
    sys.exit(message)
