"""Each work file's key: a digest of all the data, settings and code that go into it.

The key is part of the file's name. So a file that exists is right, and a change to anything asks
for a file that does not exist. This holds without Snakemake's own records, and whatever the clock.
"""

from dataclasses import dataclass

from salmonpva.base.store import digest
from salmonpva.domain.analysis import Assessment
from salmonpva.pipeline.code import code_digest, templates_digest
from salmonpva.plan.study import Study

LENGTH = 16


@dataclass(frozen=True)
class Keys:
    stages: dict[str, dict[str, str]]  # by population, then by stage
    shared: dict[str, str]
    front: str
    record: str


def _key(*values: object) -> str:
    return digest(*values)[:LENGTH]


def needs(assessment: Assessment) -> list[str]:
    """The shared fits that its own fits use."""
    return sorted({name for analysis in assessment.analyses for name in analysis.needs})


def memberships(study: Study) -> dict[str, list[str]]:
    """For each population, the shared fits that may have rows for it."""
    found: dict[str, list[str]] = {name: [] for name in study.assessments}
    for name, fit in sorted(study.shared.items()):
        for member in fit.members:
            found[member].append(name)
    return found


def keys_of(study: Study) -> Keys:
    histories = {name: _key(a, code_digest("reconstruct")) for name, a in study.assessments.items()}
    shared = {
        name: _key(
            fit,
            [histories[member] for member in fit.members],
            code_digest("fit_shared", f"salmonpva.fit.shared.{fit.module}"),
        )
        for name, fit in study.shared.items()
    }
    stages, groups = {}, memberships(study)
    for name, assessment in study.assessments.items():
        estimators = sorted(
            {f"salmonpva.fit.estimators.{a.estimator}" for a in assessment.analyses}
        )
        models = sorted({f"salmonpva.simulate.models.{a.model}" for a in assessment.analyses})
        words = sorted({f"salmonpva.risk.describe.{a.model}" for a in assessment.analyses})
        own = {"reconstruct": histories[name]}
        own["fit"] = _key(
            histories[name], [shared[n] for n in needs(assessment)], code_digest("fit", *estimators)
        )
        own["simulate"] = _key(own["fit"], code_digest("simulate", *models))
        for stage in extra_stages(assessment):
            own[stage] = _key(own["fit"], code_digest(stage, *estimators, *models))
        own["summarise"] = _key(
            own, [shared[n] for n in groups[name]], code_digest("summarise", *words)
        )
        stages[name] = own
    pages = [code_digest("report"), code_digest("index"), templates_digest()]
    if any(fit.reported for fit in study.shared.values()):
        pages.append(code_digest("analysis_report"))
    record = _key(study.record, stages, shared, code_digest("tables"))
    return Keys(stages, shared, _key(study.front, pages), record)


def extra_stages(assessment: Assessment) -> list[str]:
    """The scripts that turn this population's fit into further tables."""
    return sorted({stage for analysis in assessment.analyses for stage in analysis.extras})
