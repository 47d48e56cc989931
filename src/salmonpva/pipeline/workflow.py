"""A study as the Snakefile sees it: each job's files and parameters."""

import sys
from pathlib import Path
from typing import Any

from salmonpva.base.faults import InputError
from salmonpva.base.names import slug
from salmonpva.base.store import digest
from salmonpva.config.load import load_config
from salmonpva.domain.analysis import Assessment, SharedFit
from salmonpva.output.schema import schemas
from salmonpva.pipeline.home import default_config
from salmonpva.pipeline.keys import extra_stages, keys_of, memberships, needs
from salmonpva.plan.study import Study, plan_study
from salmonpva.simulate.chunks import chunk_count


def load_jobs(workflow: Any) -> "Jobs":
    """Check the study that Snakemake was given, or exit with its faults before any job starts.

    Config files are read afresh. Snakemake's own reading would merge a user's file into the
    example, pass over a repeated key, and turn a name such as 007 into a number.
    """
    settings = workflow.config_settings
    try:
        return Jobs(
            plan_study(load_config(settings.configfiles or [default_config()], settings.config))
        )
    except InputError as error:
        sys.exit(str(error))


class Jobs:
    """Methods that take `wildcards` are for a rule's input and params."""

    def __init__(self, study: Study) -> None:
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
        analyses = [f"analyses/{slug(name)}" for name, fit in study.shared.items() if fit.reported]
        self.reports = [
            self.results / "reports" / f"{stem}.{kind}"
            for stem in [*self.populations, *analyses]
            for kind in ("html", "pdf")
        ]
        self.index = self.results / "index.html"
        # Snakemake remakes a missing work file only if it is asked for by name.
        self.up_to_tables = [self.record, *self.study_fits, *self.summaries, *self.tables]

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
        return digest(self.keys.shared[self.shared_fits[wildcards.shared]], self.keys.front)[:12]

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
        return digest(self.keys.stages[self._name(wildcards)]["summarise"], self.keys.front)[:12]
