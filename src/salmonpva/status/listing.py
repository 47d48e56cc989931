"""COSEWIC's and the IUCN's criteria A2, C1, D and E, each judged for each category."""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.tables import ResultTables, Row
from salmonpva.data.population import Population
from salmonpva.engine.headline import Selection
from salmonpva.status.decline import decline
from salmonpva.status.generations import with_fish

MET, NOT_MET, UNJUDGED = "met", "not met", "cannot be judged"
_LONGEST = 100  # no criterion's period is longer than this many years


@dataclass(frozen=True)
class _Period:
    """A period of `generations` or of `years`, whichever is longer."""

    generations: int
    years: int

    def length(self, generation: int) -> int:
        return min(max(self.generations * generation, self.years), _LONGEST)


@dataclass(frozen=True)
class _Thresholds:
    a2: tuple[int, _Period]  # a decline in percent
    c1: tuple[int, int, _Period]  # mature fish, and a decline in percent
    d: int  # mature fish
    e: tuple[float, _Period]  # a risk


_THREE_GENERATIONS = _Period(3, 10)
_CATEGORIES = {
    "threatened": _Thresholds(
        (30, _THREE_GENERATIONS), (10_000, 10, _THREE_GENERATIONS), 1000, (0.1, _Period(0, 100))
    ),
    "endangered": _Thresholds(
        (50, _THREE_GENERATIONS), (2500, 20, _Period(2, 5)), 250, (0.2, _Period(5, 20))
    ),
    "critically_endangered": _Thresholds(
        (80, _THREE_GENERATIONS), (250, 25, _Period(1, 3)), 50, (0.5, _THREE_GENERATIONS)
    ),
}

# Whether one condition holds, or None if that is unknown; and the columns that show it.
_Test = tuple[bool | None, Row]


def listing(
    population: Population, generation: int, lead: Selection | None, tables: ResultTables
) -> list[Row]:
    """The rows of the table `listing`. `tables` has the risks, if any were projected."""
    mature = _mature_fish(population, generation)

    def fewer(limit: int) -> _Test:
        holds = None if mature is None else mature < limit
        return holds, {"mature_fish_threshold": limit, "mature_fish": mature}

    rows = []
    for category, limits in _CATEGORIES.items():
        criteria = {
            "A2": [_declined(population, generation, *limits.a2)],
            "C1": [fewer(limits.c1[0]), _declined(population, generation, *limits.c1[1:])],
            "D": [fewer(limits.d)],
            "E": [_at_risk(lead, tables, limits.e[0], limits.e[1].length(generation))],
        }
        for criterion, tests in criteria.items():
            holds = {holds for holds, _ in tests}
            result = NOT_MET if False in holds else UNJUDGED if None in holds else MET
            shown = {name: value for _, columns in tests for name, value in columns.items()}
            rows.append({"category": category, "criterion": criterion, "result": result} | shown)
    return rows


def _mature_fish(population: Population, generation: int) -> float | None:
    """The mean yearly natural spawners of the last generation, if most of it was counted."""
    counts = population.counts
    fish = counts.natural[with_fish(population) & (counts.years > counts.years[-1] - generation)]
    known = fish[np.isfinite(fish)]
    return None if population.index or 2 * known.size <= fish.size else float(known.mean())


def _declined(population: Population, generation: int, size: int, period: _Period) -> _Test:
    row: Row = {"decline_threshold": size, "years": period.length(generation)}
    if not (found := decline(population, generation, row["years"], [size])):
        return None, row
    row |= {name: found[name] for name in ("percent_change", "first_year", "last_year", "basis")}
    holds = round(found["percent_change"], 6) <= -size  # rounded, so that exactly 20% meets 20%
    return bool(holds), row | {"p_over_threshold": found[f"p_{size}"]}


def _at_risk(lead: Selection | None, tables: ResultTables, least: float, years: int) -> _Test:
    """Test criterion E. Risk is cumulative, so a shorter projection can show that it is met."""
    row: Row = {"risk_threshold": least, "years": years}
    if not lead or not lead.criterion.extinction or lead.analysis.basis.drops_zeros:
        return None, row
    horizon = min(years, lead.scenario.years)
    if (risk := lead.risk_by(horizon, tables)) is None:
        return None, row
    holds = True if risk >= least else False if horizon == years else None
    return holds, row | {"risk": risk, "horizon": horizon}
