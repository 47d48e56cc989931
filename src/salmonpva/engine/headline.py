"""Choose the headline ("leading") risk of a population, and the fit for its benchmarks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.analysis import Analysis, Assessment, Criterion, Scenario
from salmonpva.engine.risk.probability import CATEGORY_HORIZON
from salmonpva.engine.tables import BENCHMARKS_TABLE, RISK_BY_YEAR_TABLE, RISK_TABLE

T = TypeVar("T")


@dataclass(frozen=True)
class Headline:
    """The config's choice of headline. A population that lacks a choice uses its first."""

    analysis: str | None = None
    rrs: float | None = None
    scenario: str | None = None
    criterion: str | None = None
    benchmarks: str | None = None  # an analysis


@dataclass(frozen=True)
class Selection:
    """The rrs, scenario and criterion whose risk stands for an analysis in a report."""

    analysis: Analysis
    rrs: float | None
    scenario: Scenario
    criterion_name: str

    @property
    def criterion(self) -> Criterion:
        return self.scenario.criteria[self.criterion_name]

    @property
    def horizon(self) -> int:
        """The horizon that is given a risk category (100 years), or else the last horizon."""
        horizons = self.criterion.horizons(self.scenario.years)
        has_category = self.criterion.extinction and CATEGORY_HORIZON in horizons
        return CATEGORY_HORIZON if has_category else horizons[-1]

    @property
    def labels(self) -> dict[str, Any]:
        return {
            "analysis": self.analysis.name,
            "rrs": self.rrs,
            "scenario": self.scenario.name,
            "criterion": self.criterion_name,
        }

    def risk(self, tables: ResultTables) -> Row:
        """Return its row of the risk table, pooled over the curves. That row comes last."""
        return tables.rows(RISK_TABLE, **self.labels, horizon=self.horizon)[-1]

    def risk_by(self, horizon: int, tables: ResultTables) -> float | None:
        """Return the risk by this year, or None if the tables have no risk for that year."""
        for table in (RISK_TABLE, RISK_BY_YEAR_TABLE):
            if rows := tables.rows(table, **self.labels, horizon=horizon):
                return rows[-1]["probability"]
        return None


@dataclass(frozen=True)
class BenchmarkFit:
    """The fit that benchmarks, escapement goals, rapid status and harvest advice all use."""

    analysis: Analysis
    rrs: float | None

    def estimate(self, benchmark: str, tables: ResultTables) -> Row | None:
        """The median over the curves, with the widest interval. None if most draws have none."""
        where = {"analysis": self.analysis.name, "rrs": self.rrs, "benchmark": benchmark}
        curves = tables.select(BENCHMARKS_TABLE, **where)
        if curves.empty or (curves.share_none > 0.5).any():
            return None
        return curves.agg({"median": "median", "lower": "min", "upper": "max"}).to_dict()


@dataclass(frozen=True)
class Leading:
    """One population's headline results, which its tables, pages and group all use."""

    selections: tuple[Selection, ...]  # one for each analysis that is projected, the first leading
    rrs: dict[str, float | None]  # the one that is shown for each analysis, projected or not
    benchmarks: BenchmarkFit | None

    @property
    def first(self) -> Selection | None:
        return next(iter(self.selections), None)

    @property
    def analysis_name(self) -> str | None:
        """The analysis that leads. Where nothing is projected, it is the first that was fitted."""
        return self.first.analysis.name if self.first else next(iter(self.rrs), None)

    @classmethod
    def of(cls, assessment: Assessment, headline: Headline) -> Self:
        """Rank the analyses by their match to the headline, with any that omit zeros last.

        Benchmarks come from the fit that the headline names for them, or else from the best method.
        """
        analyses = assessment.analyses
        rrs = {analysis.name: _chosen(headline.rrs, analysis.rrs) for analysis in analyses}
        selections = []
        for analysis in (each for each in analyses if each.scenarios):
            scenarios = {scenario.name: scenario for scenario in analysis.scenarios}
            scenario = scenarios[_chosen(headline.scenario, scenarios)]
            criterion = _chosen(headline.criterion, scenario.criteria)
            selections.append(Selection(analysis, rrs[analysis.name], scenario, criterion))

        def mismatches(selection: Selection) -> list[bool]:
            asked = ((getattr(headline, key), value) for key, value in selection.labels.items())
            return [selection.analysis.basis.drops_zeros, *(h not in (None, v) for h, v in asked)]

        def rank(analysis: Analysis) -> tuple[bool, int | None, bool]:
            name, method = analysis.name, analysis.reliability.benchmark_rank
            return name != headline.benchmarks, method, name != headline.analysis

        fits = (each for each in analyses if each.reliability.benchmark_rank is not None)
        best = min(fits, key=rank, default=None)
        benchmarks = BenchmarkFit(best, rrs[best.name]) if best else None
        return cls(tuple(sorted(selections, key=mismatches)), rrs, benchmarks)


def _chosen(wanted: object, present: Collection[T]) -> T:
    return next((each for each in present if each == wanted), next(iter(present)))


def joint_horizons(leads: Sequence[Selection]) -> dict[int | None, list[int]]:
    """Map each common horizon to each population's year. None maps to their own horizons."""
    each = [set(lead.criterion.horizons(lead.scenario.years)) for lead in leads]
    found: dict[int | None, list[int]] = {
        horizon: [horizon] * len(leads) for horizon in sorted(set.intersection(*each))
    }
    if len(set(own := [lead.horizon for lead in leads])) > 1:
        found[None] = own
    return found
