"""The public functions, for a notebook or a script. They give the workflow's own numbers.

Only what `__all__` names here is kept stable between releases.
"""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from salmonpva.base.faults import InputError, refuse
from salmonpva.base.names import fold, suggest
from salmonpva.base.schema import Schema
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted, SharedResult, rows_for
from salmonpva.engine.hindcast.forecast import tabulate_hindcast
from salmonpva.engine.history import History, fit_shared
from salmonpva.engine.history import reconstruct as reconstruct_history
from salmonpva.engine.joint.tabulate import tabulate_joint
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.risk.targets import tabulate_targets
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import HINDCAST_TABLE, NOTES_TABLE
from salmonpva.status.frameworks import tabulate_frameworks
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.fit import fit_population
from salmonpva.study.gather import with_notes_table
from salmonpva.study.groups.summary import GroupSummary, summarise_group
from salmonpva.study.plan import Study as Plan
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config
from salmonpva.study.summary import summarise_population

__all__ = [
    "InputError",
    "Study",
    "fit",
    "group",
    "hindcast",
    "load_study",
    "marks",
    "project",
    "reconstruct",
]


class Study:
    """A study that has been read and checked. Get one from `load_study`."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._shared_results: dict[str, SharedResult] = {}

    @property
    def populations(self) -> list[str]:
        return list(self._plan.assessments)

    @property
    def groups(self) -> list[str]:
        return list(self._plan.groups)

    def _history(self, population: str) -> History:
        for name, assessment in self._plan.assessments.items():
            if fold(name) == fold(population):
                return reconstruct_history(assessment)
        raise refuse(
            f"there is no population '{population}'", suggest(population, self.populations)
        )

    def _shared(self, names: list[str]) -> list[SharedResult]:
        for name in set(names) - self._shared_results.keys():
            shared = self._plan.shared[name]
            self._shared_results[name] = fit_shared(
                shared, [self._history(m) for m in shared.members]
            )
        return [self._shared_results[name] for name in names]

    def _fitted(self, population: str) -> tuple[Fitted, list[SharedResult]]:
        """With the shared fits that may have rows for it."""
        history = self._history(population)
        fitted = fit_population(history, self._shared(history.assessment.needs))
        return fitted, self._shared(self._plan.memberships[history.assessment.population.name])

    def _hindcast(self, history: History) -> ResultTables:
        return tabulate_hindcast(history, self._shared(history.assessment.needs))

    def _summary(self, population: str) -> Summary:
        fitted, shared = self._fitted(population)
        extras = [tabulate_targets(fitted), self._hindcast(self._history(population))]
        chunks, headline = [simulate_chunk(fitted, 0, 1)], self._plan.front.headline
        return summarise_population(fitted, chunks, shared, extras, headline)

    def _group(self, name: str) -> GroupSummary:
        plan, headline = self._plan, self._plan.front.headline
        group = next((g for g in plan.groups.values() if fold(g.name) == fold(name)), None)
        if group is None:
            raise refuse(f"there is no group '{name}'", suggest(name, plan.groups))
        fits = (self._fitted(member)[0] for member in group.assessed)
        joint = tabulate_joint(group.name, len(group.subgroups), fits, headline)
        return summarise_group(group, plan.recovery, joint, map(self._summary, group.assessed))

    def _frames(self, population: str, tables: ResultTables) -> dict[str, pd.DataFrame]:
        record = self._plan.record
        tables = with_notes_table(record, population, tables)
        found = {
            name: _published(schema, tables, population)
            for name, schema in SCHEMAS.items()
            if schema.path in tables.frames
        }
        draws = [
            _published(schema, tables, population).assign(analysis=name)[
                ["analysis", *schema.names]
            ]
            for name, schema in record.draws.items()
            if schema.path in tables.frames
        ]
        if draws:
            found["draws"] = pd.concat(draws, ignore_index=True)
        notes = [(with_notes_table(record, "", ResultTables()), None), (tables, population)]
        found["notes"] = pd.concat([_published(NOTES_TABLE, *n) for n in notes], ignore_index=True)
        return found


def _published(schema: Schema, tables: ResultTables, owner: str | None) -> pd.DataFrame:
    """Callers rely on pandas' inferred types, with None or NaN for a blank and never `pd.NA`."""
    frame = pd.DataFrame(tables.rows(schema), columns=schema.names)
    unused = [name for name in frame if name not in schema.required and frame[name].isna().all()]
    frame = frame.astype(dict.fromkeys(unused, float))
    return frame.assign(**{schema.owner: owner}) if owner else frame


def load_study(config: str | Path | Mapping[str, Any]) -> Study:
    """Read and check a study, from a config file or its contents. Raises `InputError`."""
    settings = load_config([], config) if isinstance(config, Mapping) else load_config([config])
    return Study(plan_study(settings))


def reconstruct(study: Study, population: str) -> dict[str, pd.DataFrame]:
    """The population's `runs`, `broods` and `notes`, under the names of the result tables."""
    history = study._history(population)
    return study._frames(history.assessment.population.name, history.tables)


def fit(study: Study, population: str) -> dict[str, pd.DataFrame]:
    """As `reconstruct`, and also `trends`, `status`, `fits`, `draws` and the other estimates."""
    fitted, shared = study._fitted(population)
    tabulate_frameworks(Summary(fitted.assessment, fitted.tables, study._plan.front.headline))
    fitted.tables.extend(rows_for(fitted.assessment.population.name, shared))
    return study._frames(fitted.assessment.population.name, fitted.tables)


def hindcast(study: Study, population: str) -> dict[str, pd.DataFrame]:
    """As `reconstruct`, and also `hindcast` for the analyses that ask for one."""
    history = study._history(population)
    history.tables.extend(study._hindcast(history))
    history.tables.frames[HINDCAST_TABLE.path] = history.tables[HINDCAST_TABLE]  # even if empty
    return study._frames(history.assessment.population.name, history.tables)


def project(study: Study, population: str) -> dict[str, pd.DataFrame]:
    """As `fit`, and also `risk`, `projections`, `harvest`, `targets` and the other outcomes."""
    summary = study._summary(population)
    return study._frames(summary.assessment.population.name, summary.tables)


def group(study: Study, name: str) -> dict[str, pd.DataFrame]:
    """One group's `groups`, `group_risk`, `group_spawners`, `recovery` and its other tables."""
    summary = study._group(name)
    return {
        table: _published(schema, summary.tables, summary.group.name)
        for table, schema in SCHEMAS.items()
        if schema.owner == "group"
    }


def marks(study: Study, analysis: str) -> dict[str, pd.DataFrame]:
    """The `marks`, `mark_models`, `mark_counts` and `notes` of one analysis of tagged fish."""
    known = [name for name, shared in study._plan.shared.items() if shared.report]
    if analysis not in known:
        raise refuse(f"there is no tagging analysis '{analysis}'", suggest(analysis, known))
    tables = rows_for("", study._shared([analysis]))
    # With no notes of the study's, these are the analysis's alone.
    tables = with_notes_table(replace(study._plan.record, notes=(), left_out=()), "", tables)
    return {n: _published(s, tables, None) for n, s in SCHEMAS.items() if s.path in tables.frames}
