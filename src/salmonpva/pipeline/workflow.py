"""A study as the Snakefile sees it: each job's files and parameters."""

import os
import re
import shlex
import sys
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from salmonpva.audit.inputs import plan_and_keep, trail_of
from salmonpva.audit.manifest import MANIFEST
from salmonpva.base.faults import InputError
from salmonpva.base.names import slug
from salmonpva.base.store import digest
from salmonpva.config.load import load_config
from salmonpva.domain.analysis import Assessment, SharedFit
from salmonpva.output.schema import schemas
from salmonpva.pipeline.code import software
from salmonpva.pipeline.home import default_config
from salmonpva.pipeline.keys import LENGTH, extra_stages, keys_of, memberships, needs
from salmonpva.plan.study import Study
from salmonpva.simulate.chunks import chunk_count

_YEARS_A_MINUTE = 2 * 10**8  # simulated; a tenth of the usual speed, to allow for a slow node
_KEY_IN_NAME = re.compile(rf"\.([0-9a-f]{{{LENGTH}}})\.")


def load_jobs(workflow: Any) -> "Jobs":
    """Check the study that Snakemake was given, or exit with its faults before any job starts.

    Config files are read afresh. Snakemake's own reading would merge a user's file into the
    example, pass over a repeated key, and turn a name such as 007 into a number.
    """
    _unquoted_python()
    settings = workflow.config_settings
    try:
        config = load_config(settings.configfiles or [default_config()], settings.config)
        return Jobs(*plan_and_keep(config))
    except InputError as error:
        sys.exit(str(error))


def _unquoted_python() -> None:
    """Snakemake puts Python's path in each job's command without quoting it, on a node too."""
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, *os.get_exec_path()])


def growing(amount: int | Callable[[Any], int]) -> Callable[..., int]:
    """A resource that doubles with each retry, in case the job was stopped for want of it."""
    return lambda wildcards, attempt: (
        (amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)
    )


class Jobs:
    """Methods that take `wildcards` are for a rule's input and params."""

    def __init__(self, study: Study, contents: dict[str, bytes]) -> None:
        self.study, self.keys = study, keys_of(study)
        self.results = Path(study.config.results)
        self.work, self.logs = self.results / "work", self.results / "logs"
        self.populations = {slug(name): name for name in sorted(study.assessments)}
        self.shared_fits = {slug(name): name for name in study.shared}
        self._memberships = memberships(study)

        # No population's folder starts with an underscore.
        self.record = self.work / "_study" / f"record.{self.keys.record}.pkl"
        self.front = self.work / "_study" / f"front.{self.keys.front}.pkl"
        self.summaries = [self._file(name, "summarise") for name in self.populations.values()]
        self.study_fits = [
            self._shared(name) for name, fit in study.shared.items() if not fit.members
        ]
        tables = [
            *(schema.path for schema in schemas().values()),
            *study.record.draws_files.values(),
        ]
        self.tables = [self.results / "tables" / path for path in tables]
        fingerprints = {
            stem: self._fingerprint(self.keys.stages[name]["summarise"])
            for stem, name in self.populations.items()
        } | {
            f"analyses/{slug(name)}": self._fingerprint(self.keys.shared[name])
            for name, fit in study.shared.items()
            if fit.reported
        }
        self.index = self.results / "index.html"

        self.trail = trail_of(study.config, contents, software())
        audit_key = digest(self.trail.provenance, self.keys.record, self.keys.front)[:LENGTH]
        self.provenance = self.work / "_study" / f"provenance.{audit_key}.pkl"
        self.copies = [self.results / path for path in self.trail.files]
        self.manifest = self.results / MANIFEST
        # The files whose names hold no key, each with the key that it is made under.
        self.published = {
            **{f"tables/{path}": self.keys.record for path in tables},
            **{
                f"reports/{stem}.{kind}": fingerprint
                for stem, fingerprint in fingerprints.items()
                for kind in ("html", "pdf")
            },
            self.index.name: digest(self.keys.record, self.keys.front)[:LENGTH],
            **dict.fromkeys([*self.trail.files, MANIFEST], audit_key),
        }
        self.reports = [self.results / p for p in self.published if p.startswith("reports/")]
        # Snakemake remakes a missing work file only if it is asked for by name.
        self.up_to_tables = [
            *(self.record, *self.study_fits, *self.summaries, *self.tables),
            *(self.provenance, *self.copies, self.manifest),
        ]

    @property
    def current_keys(self) -> set[str]:
        stages = (key for own in self.keys.stages.values() for key in own.values())
        return {*stages, *self.keys.shared.values(), self.keys.front, *self.published.values()}

    def relative(self, file: str | Path) -> str:
        return Path(os.path.relpath(file, self.results)).as_posix()

    def key_of(self, file: str) -> str:
        in_name = _KEY_IN_NAME.search(Path(file).name)
        return self.published.get(self.relative(file)) or (in_name[1] if in_name else "")

    def audited(self, targets: Collection[str]) -> list[Path]:
        """What the manifest waits for. The target `tables` gets one without the reports."""
        pages = [] if "tables" in targets and "all" not in targets else [*self.reports, self.index]
        return [*self.copies, *self.tables, *pages]

    def _fingerprint(self, key: str) -> str:
        return digest(key, self.keys.front)[:12]

    def _file(self, population: str, stage: str) -> Path:
        return self.work / slug(population) / f"{stage}.{self.keys.stages[population][stage]}.pkl"

    def _shared(self, name: str) -> Path:
        return self.work / "_shared" / slug(name) / f"fit.{self.keys.shared[name]}.pkl"

    def _name(self, wildcards: Any) -> str:
        return self.populations[wildcards.population]

    def _unchanged(self, wildcards: Any, keys: Any) -> None:
        # A cluster job reads the study again, and must not file new data under the old key.
        if wildcards.key not in keys:
            sys.exit(
                "The study or the code changed while it was running. Run the same command again."
            )

    def assessment(self, wildcards: Any) -> Assessment:
        self._unchanged(wildcards, self.keys.stages[self._name(wildcards)].values())
        return self.study.assessments[self._name(wildcards)]

    def shared_fit(self, wildcards: Any) -> SharedFit:
        name = self.shared_fits[wildcards.shared]
        self._unchanged(wildcards, [self.keys.shared[name]])
        return self.study.shared[name]

    def shared_result(self, wildcards: Any) -> Path:
        return self._shared(self.shared_fits[wildcards.shared])

    def shared_fingerprint(self, wildcards: Any) -> str:
        return self._fingerprint(self.keys.shared[self.shared_fits[wildcards.shared]])

    def history(self, wildcards: Any) -> Path:
        return self._file(self._name(wildcards), "reconstruct")

    def member_histories(self, wildcards: Any) -> list[Path]:
        return [self._file(member, "reconstruct") for member in self.shared_fit(wildcards).members]

    def needed_fits(self, wildcards: Any) -> list[Path]:
        return [self._shared(name) for name in needs(self.assessment(wildcards))]

    def fitted(self, wildcards: Any) -> Path:
        self.assessment(wildcards)
        return self._file(self._name(wildcards), "fit")

    def chunks(self, wildcards: Any) -> list[Path]:
        count = chunk_count(self.assessment(wildcards), self.study.config.chunk_paths)
        whole = self._file(self._name(wildcards), "simulate")
        return [whole.with_suffix(f".{chunk + 1}-of-{count}.pkl") for chunk in range(count)]

    def minutes(self, wildcards: Any) -> int:
        """To project the population, or one chunk of it. Slurm is asked for a group's sum."""
        years = sum(
            analysis.paths * scenario.years
            for analysis in self.assessment(wildcards).analyses
            for scenario in analysis.scenarios
        )
        return 2 + years // int(wildcards.get("chunks", 1)) // _YEARS_A_MINUTE

    def minutes_for_targets(self, wildcards: Any) -> int:
        analyses = self.assessment(wildcards).analyses
        return 2 * self.minutes(wildcards) * max(len(analysis.targets) for analysis in analyses)

    def extras(self, wildcards: Any) -> list[Path]:
        return [
            self._file(self._name(wildcards), stage)
            for stage in extra_stages(self.assessment(wildcards))
        ]

    def group_fits(self, wildcards: Any) -> list[Path]:
        return [self._shared(name) for name in self._memberships[self._name(wildcards)]]

    def summary(self, wildcards: Any) -> Path:
        return self._file(self._name(wildcards), "summarise")

    def fingerprint(self, wildcards: Any) -> str:
        """Short, and changed by any change to what produced the population's report."""
        return self._fingerprint(self.keys.stages[self._name(wildcards)]["summarise"])
