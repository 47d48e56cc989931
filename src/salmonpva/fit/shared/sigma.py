"""The posterior of one σ for all the populations of an analysis (Falcy's Model 2)."""

from salmonpva.base.tables import Note, Tables
from salmonpva.domain.analysis import SharedResult
from salmonpva.fit.estimators.bayesian_ricker import posterior_of
from salmonpva.fit.ricker_posterior import sigma_grid
from salmonpva.reconstruct.history import History


def fit(name: str, members: list[History]) -> SharedResult:
    analysis = next(a for a in members[0].assessment.analyses if a.name == name)
    grids = {
        rrs: sigma_grid(
            [posterior_of(m.samples[name, rrs], analysis.options.priors)[0] for m in members]
        )
        for rrs in analysis.rrs
    }
    tables = Tables()
    message = f"The scatter of recruits, σ, is estimated from {len(members)} populations together."
    if len(members) > 1:
        tables.note(Note("info", message, analysis=name))
    return SharedResult(
        value=grids, tables={member.assessment.population.name: tables for member in members}
    )
