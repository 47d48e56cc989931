"""A study's work, as calls of functions on one another's results.

A task's name holds its key: a digest of its function's code and of its arguments, which include
the keys of the tasks before it. So a result that exists is right, and a change to anything asks for
one that does not exist. This holds without Snakemake's own records, and whatever the clock.
"""

from dataclasses import dataclass
from typing import Any

from salmonpva.base.names import slug
from salmonpva.base.store import digest
from salmonpva.domain.analysis import Assessment
from salmonpva.output.schema import table_paths
from salmonpva.pipeline.code import code_digest, templates_digest
from salmonpva.pipeline.job import Task, Work
from salmonpva.plan.study import Study
from salmonpva.simulate.chunks import chunk_count

_FUNCTIONS = {
    "reconstruct": "reconstruct.history.reconstruct",
    "fit_shared": "fit.shared_fit.fit_shared",
    "fit": "fit.population.fit_population",
    "simulate": "simulate.chunks.simulate_chunk",
    "targets": "risk.targets.tabulate_targets",
    "hindcast": "hindcast.forecast.tabulate_hindcast",
    "summarise": "risk.summary.summarise",
    "report": "report.files.write_report",
    "analysis_report": "report.files.write_analysis",
    "gather_tables": "output.gather.write_tables",
    "draw_index": "report.files.write_index",
}
_YEARS_A_SECOND = 3e6  # simulated; a tenth of the usual speed, to allow for a slow node
_FOLDER, _FINGERPRINT = object(), object()  # arguments that follow from the key


@dataclass(frozen=True)
class _Keyed:
    """An argument that counts in the key as `key`, and not as itself."""

    value: Any
    key: str = ""


class Tasks(dict[str, Task]):
    """By name, each after those that it needs."""

    def __init__(self, study: Study, results: str) -> None:
        self._results = results
        histories = {n: self._add("reconstruct", n, a) for n, a in study.assessments.items()}
        shared = {
            name: self._add(
                "fit_shared",
                name,
                fit,
                Work(tuple(histories[member] for member in fit.members)),
                loads=[f"fit.shared.{fit.module}"],
            )
            for name, fit in study.shared.items()
        }
        front = _Keyed(study.front, digest(study.front, templates_digest()))
        summaries = []
        for name, assessment in sorted(study.assessments.items()):
            needed = Work(tuple(shared[each] for each in assessment.needs))
            joined = Work(tuple(shared[each] for each in study.memberships[name]), "stream")
            history = Work((histories[name],), "one")
            summaries.append(self._assess(assessment, history, needed, joined, study))
            self._add_report("report", name, "reports", Work((summaries[-1],), "one"), front)
        for name, fit in study.shared.items():
            if fit.reported:
                result = Work((shared[name],), "one")
                self._add_report(
                    "analysis_report", name, "reports/analyses", fit.options, result, front
                )

        self.summaries, record = summaries, _Keyed(study.record, digest(study.record))
        alone = Work(tuple(shared[name] for name, fit in study.shared.items() if not fit.members))
        gathered = alone, Work(tuple(summaries), "stream"), _FOLDER
        tables = table_paths() + [f"tables/{path}" for path in study.record.draws_files.values()]
        seconds = 300 + 2 * len(summaries)
        self._add("gather_tables", "", record, *gathered, publishes=tables, seconds=seconds)
        self._add(
            "draw_index", "", record, front, *gathered, publishes=["index.html"], seconds=seconds
        )

    def _assess(
        self, assessment: Assessment, history: Work, needed: Work, joined: Work, study: Study
    ) -> str:
        """From one population's history to its summary."""
        name, analyses = assessment.population.name, assessment.analyses
        estimators = [f"fit.estimators.{analysis.estimator}" for analysis in analyses]
        models = [f"simulate.models.{analysis.model}" for analysis in analyses]
        words = [f"risk.describe.{analysis.model}" for analysis in analyses]
        seconds = sum(a.paths * s.years for a in analyses for s in a.scenarios) / _YEARS_A_SECOND
        fitted = Work((self._add("fit", name, history, needed, loads=estimators),), "one")
        count = chunk_count(assessment, study.config.chunk_paths)
        chunks = tuple(
            self._add(
                "simulate",
                name,
                *(fitted, _Keyed(chunk), _Keyed(count)),  # how it is split changes no result
                loads=models,
                seconds=30 + seconds / count,
                part=(chunk + 1, count),
            )
            for chunk in range(count)
        )
        asked, extras = {stage for analysis in analyses for stage in analysis.extras}, []
        if "hindcast" in asked:
            extras.append(self._add("hindcast", name, history, needed, loads=estimators + models))
        if "targets" in asked:
            searches = 2 * (120 + seconds) * max(len(analysis.targets) for analysis in analyses)
            extras.append(self._add("targets", name, fitted, loads=models, seconds=searches))
        parts = fitted, Work(chunks, "stream"), joined, Work(tuple(extras))
        return self._add("summarise", name, *parts, loads=models + words)

    def _add_report(self, rule: str, name: str, folder: str, *arguments: Any) -> None:
        paths = [f"{folder}/{slug(name)}.{kind}" for kind in ("html", "pdf")]
        self._add(rule, name, *arguments, _FOLDER, _FINGERPRINT, publishes=paths)

    def _add(
        self,
        rule: str,
        owner: str,
        *arguments: Any,
        loads: list[str] | None = None,
        publishes: list[str] | None = None,
        seconds: float = 120,
        part: tuple[int, int] | None = None,
    ) -> str:
        function = _FUNCTIONS[rule]
        reached = {function.rpartition(".")[0], *(loads or ())}
        modules = tuple(f"salmonpva.{module}" for module in sorted(reached))
        code = code_digest(*modules)
        key = digest(function, code, [self._identity(each) for each in arguments])[:16]
        is_shared = rule in ("fit_shared", "analysis_report")
        folder = "_shared/" * is_shared + (slug(owner) if owner else "_study")
        name = f"work/{folder}/{rule}.{key}" + (".{}-of-{}".format(*part) if part else "")
        known = {id(_FOLDER): f"{self._results}/{name}", id(_FINGERPRINT): key}
        values = tuple(a.value if isinstance(a, _Keyed) else known.get(id(a), a) for a in arguments)
        self[name] = Task(
            *(rule, owner, name, key, f"salmonpva.{function}", values, modules, code),
            *(tuple(publishes or ()), seconds, part[0] if part else 0),
        )
        return name

    def _identity(self, argument: Any) -> Any:
        if isinstance(argument, Work):
            return list(dict.fromkeys(self[name].key for name in argument.tasks))
        if isinstance(argument, _Keyed):
            return argument.key
        return None if argument is _FOLDER or argument is _FINGERPRINT else argument
