"""A study's work, as calls of functions on one another's results.

A task's name holds its key: a digest of its function's code and of its arguments, which include
the keys of the tasks before it. So a result that exists is right, and a change to anything asks for
one that does not exist. This holds without Snakemake's own records, and whatever the clock.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from salmonpva.base.names import slug
from salmonpva.base.parts import Part
from salmonpva.base.store import digest
from salmonpva.engine.analysis import Analysis, Assessment
from salmonpva.engine.paths.chunks import chunk_count
from salmonpva.models.families import FAMILIES
from salmonpva.study.catalog import SCHEMAS, TABLE_PATHS
from salmonpva.study.groups.group import Group
from salmonpva.study.plan import Study
from salmonpva.workflow.code import code_digest, templates_digest
from salmonpva.workflow.job import Task, Work

_FUNCTIONS = {
    "reconstruct": "engine.history.reconstruct",
    "fit_shared": "engine.history.fit_shared",
    "fit": "study.fit.fit_population",
    "simulate": "engine.paths.chunks.simulate_chunk",
    "targets": "engine.risk.targets.tabulate_targets",
    "hindcast": "engine.hindcast.forecast.tabulate_hindcast",
    "summarise": "study.summary.summarise_population",
    "simulate_group": "engine.joint.tabulate.tabulate_joint",
    "summarise_group": "study.groups.summary.summarise_group",
    "group_report": "study.report.files.write_group",
    "report": "study.report.files.write_report",
    "analysis_report": "study.report.files.write_analysis",
    "gather_tables": "study.gather.write_tables",
    "draw_index": "study.report.files.write_index",
}
# The folder under work/ of each rule whose tasks are not a population's. Names may coincide.
OWNERS = dict.fromkeys(("fit_shared", "analysis_report"), "_shared/")
OWNERS |= dict.fromkeys(("simulate_group", "summarise_group", "group_report"), "_groups/")
_PAGES: list[Any] = [p for f in FAMILIES for p in (*f.sections, *f.index_sections)]
_YEARS_A_SECOND = 3e6  # simulated; a tenth of the usual speed, to allow for a slow node
_FOLDER, _FINGERPRINT = object(), object()  # arguments that follow from the key


@dataclass(frozen=True)
class _Keyed:
    """An argument that counts in the key as `key`, and not as itself."""

    value: Any
    key: str = ""


def _seconds_to_simulate(analyses: Iterable[Analysis]) -> float:
    return sum(a.paths * s.years for a in analyses for s in a.scenarios) / _YEARS_A_SECOND


class Tasks(dict[str, Task]):
    """By name, each after those that it needs."""

    def __init__(self, study: Study, results: str) -> None:
        self._results = results
        histories = {
            name: self._add(
                "reconstruct", name, each, loads=[a.model.prepare for a in each.analyses]
            )
            for name, each in study.assessments.items()
        }
        shared = {
            name: self._add(
                "fit_shared",
                name,
                fit,
                Work(tuple(histories[member] for member in fit.members)),
                loads=[fit.estimator],
            )
            for name, fit in study.shared.items()
        }
        front = _Keyed(study.front, digest(study.front, templates_digest()))
        summaries, self._fits = {}, dict[str, str]()
        for name, assessment in sorted(study.assessments.items()):
            needed = Work(tuple(shared[each] for each in assessment.needs))
            joined = Work(tuple(shared[each] for each in study.memberships[name]), "stream")
            history = Work((histories[name],), "one")
            summaries[name] = self._assess(assessment, history, needed, joined, study)
            self._add_report("report", name, "reports", Work((summaries[name],), "one"), front)
        for name, fit in study.shared.items():
            if fit.report:
                result = Work((shared[name],), "one")
                self._add_report("analysis_report", name, "reports/analyses", fit, result, front)

        groups = [self._assess_group(g, summaries, front, study) for g in study.groups.values()]

        self.summaries, record = (
            list(summaries.values()),
            _Keyed(study.record, digest(study.record, SCHEMAS)),
        )
        alone = Work(tuple(shared[name] for name, fit in study.shared.items() if not fit.members))
        gathered = (
            alone,
            Work(tuple(self.summaries), "stream"),
            _FOLDER,
            Work(tuple(groups), "stream"),
        )
        tables = TABLE_PATHS + [f"tables/{s.path}" for s in study.record.draws.values()]
        seconds = 300 + 2 * len(summaries)
        self._add("gather_tables", "", record, *gathered, publishes=tables, seconds=seconds)
        self._add(
            "draw_index",
            "",
            record,
            front,
            *gathered,
            publishes=["index.html"],
            seconds=seconds,
            loads=_PAGES,
        )

    def _assess(
        self, assessment: Assessment, history: Work, needed: Work, joined: Work, study: Study
    ) -> str:
        """From one population's history to its summary."""
        name, analyses = assessment.population.name, assessment.analyses
        models = [analysis.model for analysis in analyses]
        fits, projections = [m.fit for m in models], [m.project for m in models]
        seconds = _seconds_to_simulate(analyses)
        self._fits[name] = self._add("fit", name, history, needed, loads=fits)
        fitted = Work((self._fits[name],), "one")
        count = chunk_count(assessment, study.config.chunk_paths)
        chunks = tuple(
            self._add(
                "simulate",
                name,
                *(fitted, _Keyed(chunk), _Keyed(count)),  # how it is split changes no result
                loads=projections,
                seconds=30 + seconds / count,
                part=(chunk + 1, count),
            )
            for chunk in range(count)
        )
        asked, extras = {stage for analysis in analyses for stage in analysis.extras}, []
        if "hindcast" in asked:
            loads = [p for m in models for p in (m.prepare, m.fit, m.project, m.hindcast)]
            extras.append(self._add("hindcast", name, history, needed, loads=loads))
        if "targets" in asked:
            searches = 2 * (120 + seconds) * max(len(analysis.targets) for analysis in analyses)
            extras.append(self._add("targets", name, fitted, loads=projections, seconds=searches))
        parts = fitted, Work(chunks, "stream"), joined, Work(tuple(extras)), study.front.headline
        summing = [p for m in models for p in (m.project, m.describe, m.outcomes)]
        return self._add("summarise", name, *parts, loads=summing)

    def _assess_group(
        self, group: Group, summaries: dict[str, str], front: _Keyed, study: Study
    ) -> str:
        names, headline = group.assessed, study.front.headline
        analyses = [a for name in names for a in study.assessments[name].analyses if a.sharing]
        joint = self._add(
            "simulate_group",
            group.name,
            *(group.name, len(group.subgroups)),
            *(Work(tuple(self._fits[name] for name in names), "stream"), headline),
            loads=[analysis.model.project for analysis in analyses],
            seconds=120 + _seconds_to_simulate(analyses),
        )
        parts = Work((joint,), "one"), Work(tuple(summaries[name] for name in names), "stream")
        summary = self._add("summarise_group", group.name, group, study.recovery, *parts, headline)
        self._add_report(
            "group_report", group.name, "reports/groups", Work((summary,), "one"), front
        )
        return summary

    def _add_report(self, rule: str, name: str, folder: str, *arguments: Any) -> None:
        paths = [f"{folder}/{slug(name)}.{kind}" for kind in ("html", "pdf")]
        self._add(rule, name, *arguments, _FOLDER, _FINGERPRINT, publishes=paths, loads=_PAGES)

    def _add(
        self,
        rule: str,
        owner: str,
        *arguments: Any,
        loads: Iterable[Part[Any] | None] = (),
        publishes: list[str] | None = None,
        seconds: float = 120,
        part: tuple[int, int] | None = None,
    ) -> str:
        function = _FUNCTIONS[rule]
        reached = {function.rpartition(".")[0], *(part.module for part in loads if part)}
        modules = tuple(f"salmonpva.{module}" for module in sorted(reached))
        code = code_digest(*modules)
        key = digest(function, code, [self._identity(each) for each in arguments])[:16]
        folder = OWNERS.get(rule, "") + (slug(owner) if owner else "_study")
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
