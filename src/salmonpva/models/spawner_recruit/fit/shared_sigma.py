"""The posterior of one σ for all the populations of an analysis (Falcy's Model 2)."""

from contextlib import suppress

from salmonpva.base.notes import Note
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import SharedResult, Unsupported
from salmonpva.engine.hindcast.cuts import history_until
from salmonpva.engine.history import History
from salmonpva.models.spawner_recruit.fit.bayesian_ricker import posterior_of
from salmonpva.models.spawner_recruit.fit.ricker_posterior import sigma_grid


def fit(options: tuple[str, bool], members: list[History]) -> SharedResult:
    name, at_cuts = options
    return _at_cuts(name, members) if at_cuts else _whole(name, members)


def _whole(name: str, members: list[History]) -> SharedResult:
    analysis = next(a for a in members[0].assessment.analyses if a.name == name)
    grids = {
        rrs: sigma_grid(
            [posterior_of(m.samples[name, rrs], analysis.options.priors)[0] for m in members]
        )
        for rrs in analysis.rrs
    }
    tables = ResultTables()
    message = f"The scatter of recruits, σ, is estimated from {len(members)} populations together."
    if len(members) > 1:
        tables.note(Note("info", message, analysis=name))
    return SharedResult(
        value=grids, tables={member.assessment.population.name: tables for member in members}
    )


def _at_cuts(name: str, members: list[History]) -> SharedResult:
    """Refit σ for each hindcast, with every population's record cut at the same year."""
    each = [
        (member.assessment, analysis)
        for member in members
        for analysis in member.assessment.analyses
        if analysis.name == name
    ]
    by_year = {}
    for year in sorted({year for _, a in each if a.hindcast for year in a.hindcast.cut_years}):
        fitted = []
        for assessment, analysis in each:
            with suppress(Unsupported):
                fitted.append(history_until(assessment, analysis, year))
        if fitted:
            by_year[year] = _whole(name, fitted).value
    return SharedResult(value=by_year)
