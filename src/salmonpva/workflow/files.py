"""A study as the rules see it: its batches, and the names of its files. Nothing here writes.

Whatever a job takes straight from the study goes into a work file whose name holds a digest of it
and of the software. So a change asks for a file that does not exist, and Snakemake redoes all that
follows from it, with or without its own records.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from salmonpva.base.config_files import from_home
from salmonpva.base.digests import digest
from salmonpva.base.names import slug, suggest
from salmonpva.engine.paths.chunks import chunk_count
from salmonpva.pages.pdf_support import can_write_pdf
from salmonpva.study.audit.ending import Expected, leftovers
from salmonpva.study.audit.inputs import plan_and_keep, trail_of
from salmonpva.study.audit.ledger import Ledger
from salmonpva.study.audit.manifest import MANIFEST
from salmonpva.study.catalog import TABLE_PATHS
from salmonpva.study.settings import StudyConfig
from salmonpva.workflow.batches import SMALL_STUDY, batches_of
from salmonpva.workflow.code import software

_YEARS_A_MINUTE = 2e8  # simulated; a tenth of the usual speed, to allow for a slow node


@dataclass(frozen=True)
class Records:
    """Rows or settings, on their way to a job as a parameter."""

    by_name: dict[str, Any]

    def __repr__(self) -> str:
        return f"<{len(self.by_name)} records>"


class StudyFiles:
    def __init__(self, config: StudyConfig) -> None:
        self.plan, contents = plan_and_keep(config)
        self.results = Path(from_home(config.results))
        if ".." in self.results.parts:  # Snakemake's backups would climb out of their own folder
            self.results = self.results.resolve()
        self.work, self.formats = self.results / "work", ["html", *["pdf"] * can_write_pdf()]
        self._software, self.records = software(), dict[Path, Records]()
        plan, trail = self.plan, trail_of(config, contents, self._software)

        self.is_small = len(plan.assessments) <= SMALL_STUDY
        self.batch_of = batches_of({n: a.population.group for n, a in plan.assessments.items()})
        self.batches = _by_value(self.batch_of)
        self.shared_batch_of = {n: self._batch(n, fit.members) for n, fit in plan.shared.items()}
        self.group_batch_of = {n: self._batch(n, g.assessed) for n, g in plan.groups.items()}
        self.group_batches = _by_value(self.group_batch_of)
        self.analyses = [name for name, fit in plan.shared.items() if fit.report]

        self.runs = {
            batch: self._named(f"{batch}/runs", {name: plan.assessments[name] for name in names})
            for batch, names in self.batches.items()
        }
        self.shared = {
            batch: self._named(f"_shared/{batch}/fits", {name: plan.shared[name] for name in names})
            for batch, names in _by_value(self.shared_batch_of).items()
        }
        settings = {
            "headline": plan.front.headline,
            "front": plan.front,
            "groups": plan.groups,
            "recovery": plan.recovery,
            "trail": trail,
        }
        self.settings = {n: self._named(f"_study/{n}", {n: value}) for n, value in settings.items()}
        # The tables and the index must also be redone when a population leaves the study.
        record = {"record": plan.record}
        self.settings["record"] = self._named("_study/record", record, self.batch_of)
        draws = [f"tables/{schema.path}" for schema in plan.record.draws.values()]
        self.tables = [self.results / path for path in [*TABLE_PATHS, *draws]]
        self.copies = [self.results / path for path in trail.files]
        self.manifest = self.results / MANIFEST

    def _batch(self, name: str, members: Iterable[str]) -> str:
        """A group or a shared fit goes with its members' batch, if they are all in one."""
        batches = {self.batch_of[member] for member in members}
        return batches.pop() if len(batches) == 1 and not self.is_small else slug(name)

    def _named(self, stem: str, records: dict[str, Any], *also: object) -> Path:
        path = self.work / f"{stem}.{digest(stem, records, also, self._software)[:16]}.npz"
        self.records[path] = Records(records)
        return path

    def records_for(self, wildcards: Any, output: Any) -> Records:
        if found := self.records.get(Path(output[0])):
            return found
        sys.exit(
            f"The study has no {output[0]}. If it was edited during this run, run it again. A"
            " module's 'prefix' is not supported. Set 'results' in its config."
        )

    def of(self, populations: Iterable[str], name: str) -> list[Path]:
        """Return the work file called `name` of each batch that holds any of these populations."""
        batches = sorted({self.batch_of[population] for population in populations})
        return [self.runs[b] if name == "runs" else self.work / b / f"{name}.npz" for b in batches]

    def shared_by(self, batch: str, all_fits: bool = False) -> list[Path]:
        """The shared fits that a batch's analyses need, or all that have rows for it."""
        plan, names = self.plan, set[str]()
        for name in self.batches[batch]:
            names.update(plan.memberships[name] if all_fits else plan.assessments[name].needs)
        return self.shared_fits(names)

    def shared_fits(self, names: Iterable[str]) -> list[Path]:
        return sorted({self.shared[self.shared_batch_of[name]] for name in names})

    def sharing(self, batch: str) -> list[str]:
        """The populations in a batch of shared fits."""
        fits = self.records[self.shared[batch]].by_name.values()
        return [member for fit in fits for member in fit.members]

    def in_groups(self, batch: str) -> list[str]:
        return [name for g in self.group_batches[batch] for name in self.plan.groups[g].assessed]

    def chunks(self, batch: str) -> list[Path]:
        assessments, paths = self.plan.assessments, self.plan.config.chunk_paths
        count = max(chunk_count(assessments[name], paths) for name in self.batches[batch])
        return [self.work / batch / f"simulations.{n + 1}-of-{count}.npz" for n in range(count)]

    def extras(self, batch: str) -> list[Path]:
        """Its hindcasts and targets, where any analysis asks for them."""
        analyses = (a for n in self.batches[batch] for a in self.plan.assessments[n].analyses)
        stages = sorted({stage for analysis in analyses for stage in analysis.extras})
        return [self.work / batch / f"{stage}.npz" for stage in stages]

    def minutes(self, populations: list[str], passes: float = 0) -> int:
        """Return a time limit for a job that simulates these populations `passes` times."""
        analyses = (a for name in populations for a in self.plan.assessments[name].analyses)
        years = sum(a.paths * s.years for a in analyses for s in a.scenarios)
        return round(3 + 2 * len(populations) + passes * years / _YEARS_A_MINUTE)

    def reports(self, folder: str, names: Iterable[str]) -> list[Path]:
        return [self.results / folder / f"{slug(n)}.{kind}" for n in names for kind in self.formats]

    @property
    def pages(self) -> list[Path]:
        return [
            *self.reports("reports", self.plan.assessments),
            *self.reports("reports/groups", self.plan.groups),
            *self.reports("reports/analyses", self.analyses),
            self.results / "index.html",
        ]

    def receipts(self, pages: bool) -> list[Path]:
        names = [
            "index",
            *(f"reports/{batch}" for batch in self.batches),
            *(f"reports/groups/{slug(name)}" for name in self.plan.groups),
            *(f"reports/analyses/{slug(name)}" for name in self.analyses),
        ]
        return [self.work / f"_receipts/{name}.json" for name in ["tables", *names * pages]]

    @cached_property
    def expected(self) -> Expected:
        """The files that the results folder should hold, so that stale outputs can be removed."""
        work = [*self.records, *self.receipts(pages=True)]
        for batch in self.batches:
            work += [self.work / batch / f"{name}.npz" for name in ("fits", "summaries")]
            work += [*self.chunks(batch), *self.extras(batch)]
        for batch in self.group_batches:
            work += [self.work / "_groups" / batch / f"{n}.npz" for n in ("joint", "summaries")]
        # A log is named for its batch or report, and for any digest or chunk in its output's name.
        logs = {"study", *(file.stem for file in work), *self.group_batches}
        logs |= {file.parent.name + file.suffixes[0] for file in work if len(file.suffixes) > 1}
        results, files = (
            frozenset(path.relative_to(self.results).as_posix() for path in paths)
            for paths in ([*self.tables, *self.pages, *self.copies, self.manifest], work)
        )
        digests = frozenset(path.suffixes[0][1:] for path in self.records)
        return Expected(digests, results, files, frozenset(logs))

    def leftovers(self, pages: bool) -> list[str]:
        return leftovers(Ledger(self.results), self.expected, pages)

    @cached_property
    def changed(self) -> list[str]:
        return Ledger(self.results).changed(self.expected.digests)


def named(stem: str, names: Iterable[str]) -> str:
    """Return the population, group or analysis whose report has this file stem."""
    stems = {slug(name): name for name in names}
    if stem not in stems:
        sys.exit(f"The study makes no report '{stem}'. {suggest(stem, stems)}")
    return stems[stem]


def _by_value(batch_of: dict[str, str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name, batch in sorted(batch_of.items()):
        found[batch].append(name)
    return dict(found)
