"""Check a study's config and data, and plan the analyses of each population."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from salmonpva.base.faults import Fault, InputError
from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.names import fold
from salmonpva.base.notes import Note
from salmonpva.data.check.findings import Findings
from salmonpva.data.check.populations import check_tables
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Assessment, SharedFit, Skipped, Unsupported
from salmonpva.engine.context import Context, Planner
from salmonpva.pages.front import FrontMatter
from salmonpva.study.cost import too_large
from salmonpva.study.front import front_matter
from salmonpva.study.groups.group import Group, RecoveryRule, groups_of
from salmonpva.study.record import StudyRecord
from salmonpva.study.settings import FAMILY_OF, StudyConfig
from salmonpva.study.stems import check_stems


@dataclass(frozen=True, kw_only=True)
class Study:
    config: StudyConfig
    assessments: dict[str, Assessment]  # by name
    shared: dict[str, SharedFit]
    front: FrontMatter
    record: StudyRecord
    inputs: tuple[str, ...]  # every file that was read
    groups: dict[str, Group]  # in order of name
    recovery: tuple[RecoveryRule, ...]

    @cached_property
    def memberships(self) -> dict[str, list[str]]:
        """For each population, the shared fits that may have rows for it."""
        found: dict[str, list[str]] = {name: [] for name in self.assessments}
        for name, fit in sorted(self.shared.items()):
            for member in fit.members:
                found[member].append(name)
        return found


def planners_of(config: StudyConfig) -> tuple[Context, dict[str, Planner]]:
    findings = Findings()
    needs = {name: method.needs(name) for name, method in config.analyses.items()}
    checked = check_tables(config, needs, findings)
    by_default = "analyses" not in config.model_fields_set
    context = Context(
        analyses=config.analyses,
        select=config.select,
        seed=config.seed,
        by_default=by_default,
        checked=checked,
        findings=findings,
    )
    planners = {
        name: planner
        for name, method in config.analyses.items()
        if (planner := FAMILY_OF[type(method)].plan.load().planner(name, method, context))
    }
    return context, planners


def plan_study(config: StudyConfig) -> Study:
    """Read, check and plan the study. Raise InputError with every error that can be found."""
    context, planners = planners_of(config)
    findings = context.findings
    assessments = {p.name: _assess(p, planners, config) for p in context.checked.populations}
    front = front_matter(config, context)
    findings.faults += too_large(assessments.values())

    # A population that is not selected is not assessed, so its faults cannot matter.
    unselected = {
        fold(name) for name in context.checked.roster.names.values() if name not in assessments
    }
    faults = [f for f in dict.fromkeys(findings.faults) if fold(f.population) not in unselected]
    faults.sort(key=lambda fault: (fault.file, fault.rows))
    faulty = {fold(fault.population) for fault in faults}
    assessments = {name: a for name, a in assessments.items() if fold(name) not in faulty}
    if faults and (config.on_error == "stop" or "" in faulty or not assessments):
        raise InputError(_once_each(faults))
    if not assessments and (planners or not context.shared):
        fix = (
            "Give data.escapement, data.broods, data.noaa or data.populations, and check 'select'."
        )
        raise InputError([Fault("there is no population to assess", fix)])
    shared = _shared_fits(context, assessments)
    draws = {
        a.name: a.draws_table
        for each in assessments.values()
        for a in each.analyses
        if a.draws_table
    }
    titles = {
        name: (config.analyses[name].title, config.analyses[name].method) for name in planners
    }
    groups = groups_of(context.checked.everyone, assessments, faulty)
    analyses = config.analyses.keys()
    names = {"populations": assessments.keys(), "groups": groups.keys(), "analyses": analyses}
    front = replace(front, notes=(*front.notes, *check_stems(names, config.results)))
    record = StudyRecord(titles, front.notes, tuple(faults), findings.origins, draws)
    rules = tuple(RecoveryRule(**dict(rule)) for rule in config.recovery)
    _check_rules(rules, groups)
    inputs = tuple(dict.fromkeys(findings.inputs))
    return Study(
        config=config,
        assessments=assessments,
        shared=shared,
        front=front,
        record=record,
        inputs=inputs,
        groups=groups,
        recovery=rules,
    )


def _check_rules(rules: tuple[RecoveryRule, ...], groups: dict[str, Group]) -> None:
    subgroups = any(name for group in groups.values() for name in group.subgroups.values())
    for rule in rules:
        if not groups or (rule.each == "subgroup" and not subgroups):
            lacking = rule.each if groups else "group"
            problem = f"there is a recovery rule, but no population has a {lacking}"
            raise InputError([Fault(problem, f"Add the column '{lacking}' to data.populations.")])


def _once_each(faults: list[Fault]) -> list[Fault]:
    return list({str(fault): fault for fault in faults}.values())


def _assess(
    population: Population, planners: dict[str, Planner], config: StudyConfig
) -> Assessment:
    analyses, skipped, notes = [], [], []
    for name, planner in planners.items():
        own: list[Note] = []
        try:
            analyses.append(planner(population, own))
            notes += [replace(note, analysis=name) for note in dict.fromkeys(own)]
        except Unsupported as reason:
            skipped.append(
                Skipped(
                    name, config.analyses[name].method, config.analyses[name].title, str(reason)
                )
            )
    return Assessment(population, config.seed, tuple(analyses), tuple(skipped), tuple(notes))


def _shared_fits(context: Context, assessments: dict[str, Assessment]) -> dict[str, SharedFit]:
    shared = {}
    for name, fit in context.shared.items():
        needing = [n for n, a in assessments.items() if any(name in x.needs for x in a.analyses)]
        if not fit.pools:
            shared[name] = fit
        elif needing:
            shared[name] = replace(fit, members=tuple(needing))
    groups = defaultdict(list)
    for name, assessment in assessments.items():
        if assessment.population.counts.years.size:
            group = assessment.population.group
            groups[f"group {fold(group)}" if group else f"population {name}"].append(name)
    return shared | {
        name: SharedFit(name, LazyModule("status.groups"), tuple(names))
        for name, names in groups.items()
    }
