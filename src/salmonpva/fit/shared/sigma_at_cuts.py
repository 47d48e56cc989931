"""The shared σ as it would have been estimated in each year at which a hindcast cuts the data."""

from salmonpva.domain.analysis import SharedResult
from salmonpva.fit.shared import sigma
from salmonpva.reconstruct.cut import history_until
from salmonpva.reconstruct.history import History


def fit(name: str, members: list[History]) -> SharedResult:
    """Every population is cut at the same year, whenever its own record ends."""
    each = [
        (member.assessment, analysis)
        for member in members
        for analysis in member.assessment.analyses
        if analysis.name == name
    ]
    by_year = {}
    for year in sorted({year for _, a in each if a.hindcast for year in a.hindcast.cut_years}):
        cut = [history_until(assessment, analysis, year) for assessment, analysis in each]
        if fitted := [history for history in cut if isinstance(history, History)]:
            by_year[year] = sigma.fit(name, fitted).value
    return SharedResult(value=by_year)
