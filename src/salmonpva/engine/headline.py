"""Which of a population's many risks is the one that leads, and which fit leads its benchmarks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, TypeVar

from salmonpva.base.tables import Row, Tables
from salmonpva.engine.analysis import Analysis, Assessment, Criterion, Scenario
from salmonpva.engine.risk.probability import CATEGORY_HORIZON

T = TypeVar("T")


@dataclass(frozen=True)
class Headline:
    """What the study asks to lead with. Where a population lacks it, its first will do."""

    analysis: str | None = None
    rrs: float | None = None
    scenario: str | None = None
    criterion: str | None = None
    benchmarks: str | None = None  # an analysis


@dataclass(frozen=True)
class Case:
    """The one future and criterion that stand for an analysis."""

    analysis: Analysis
    rrs: float | None
    scenario: Scenario
    criterion_name: str

    @property
    def criterion(self) -> Criterion:
        return self.scenario.criteria[self.criterion_name]

    @property
    def horizon(self) -> int:
        """The one with a category, or else the last."""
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

    def risk(self, tables: Tables) -> Row:
        """Of all its curves together, whose row comes last."""
        return tables.rows("risk", **self.labels, horizon=self.horizon)[-1]

    def risk_by(self, horizon: int, tables: Tables) -> float | None:
        """None where it was not projected so far, or looks at one other year alone."""
        for table in ("risk", "risk_by_year"):
            if rows := tables.rows(table, **self.labels, horizon=horizon):
                return rows[-1]["probability"]
        return None


def _chosen(wanted: T, present: Collection[T]) -> T:
    return wanted if wanted in present else next(iter(present))


def case_of(analysis: Analysis, headline: Headline) -> Case:
    scenarios: dict[Any, Scenario] = {scenario.name: scenario for scenario in analysis.scenarios}
    scenario = scenarios[_chosen(headline.scenario, scenarios)]
    criterion = _chosen(headline.criterion or "", scenario.criteria)
    return Case(analysis, _chosen(headline.rrs, analysis.rrs), scenario, criterion)


def cases(assessment: Assessment, headline: Headline) -> list[Case]:
    """One for each analysis that is projected: the headline first, and any that drop zeros last."""
    wanted = {k: v for k, v in vars(headline).items() if v is not None and k != "benchmarks"}
    return sorted(
        (case_of(analysis, headline) for analysis in assessment.analyses if analysis.scenarios),
        key=lambda case: [
            case.analysis.basis.drops_zeros,
            *(case.labels[key] != value for key, value in wanted.items()),
        ],
    )


def joint_horizons(leads: Sequence[Case]) -> dict[int | None, list[int]]:
    """The horizons that all these have, and each one's year there. None is each one's own."""
    each = [set(lead.criterion.horizons(lead.scenario.years)) for lead in leads]
    found: dict[int | None, list[int]] = {
        horizon: [horizon] * len(leads) for horizon in sorted(set.intersection(*each))
    }
    if len(set(own := [lead.horizon for lead in leads])) > 1:
        found[None] = own
    return found


@dataclass(frozen=True)
class BenchmarkFit:
    """The fit that benchmarks, escapement goals, rapid status and harvest advice all use."""

    analysis: Analysis
    rrs: float | None

    def estimate(self, benchmark: str, tables: Tables) -> Row | None:
        """The median over the curves, with the widest interval. None if most draws have none."""
        where = {"analysis": self.analysis.name, "rrs": self.rrs, "benchmark": benchmark}
        rows = tables.rows("benchmarks", **where)
        if not rows or any(row["share_none"] > 0.5 for row in rows):
            return None
        return {
            "median": median(row["median"] for row in rows),
            "lower": min(row["lower"] for row in rows),
            "upper": max(row["upper"] for row in rows),
        }


def benchmark_fit(assessment: Assessment, headline: Headline) -> BenchmarkFit | None:
    """The one that is named, or else that of the best method. Among equals, the headline's."""
    best = min(
        (a for a in assessment.analyses if a.reliability.benchmark_rank is not None),
        key=lambda a: (
            a.name != headline.benchmarks,
            a.reliability.benchmark_rank,
            a.name != headline.analysis,
        ),
        default=None,
    )
    return BenchmarkFit(best, _chosen(headline.rrs, best.rrs)) if best else None
