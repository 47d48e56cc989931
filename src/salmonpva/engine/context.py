"""What a method's planner is given, and the steps that planners share."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from salmonpva.base.notes import Note
from salmonpva.data.check.findings import Findings
from salmonpva.data.check.populations import Checked
from salmonpva.data.population import Population
from salmonpva.data.settings import SelectConfig
from salmonpva.engine.analysis import Analysis, Criterion, SharedFit, Target, Unsupported
from salmonpva.engine.settings import CriterionConfig, Method, Projected

COMMON_QET = 50.0  # the default analyses share one definition of extinction, so that they compare
# Resolves one analysis for a population, and may add to its notes. Raises Unsupported.
Planner: TypeAlias = Callable[[Population, list[Note]], Analysis]


class NoThreshold(Unsupported):
    """The counts are an index, so the default threshold, a number of fish, does not apply."""


@dataclass(frozen=True, kw_only=True)
class Context:
    analyses: dict[str, Method]
    select: SelectConfig
    seed: int
    by_default: bool  # the config names no analyses
    checked: Checked
    findings: Findings
    shared: dict[str, SharedFit] = field(default_factory=dict)

    def threshold(self, value: Any, method: Projected, population: Population) -> float:
        """Resolve `qet` or `crt` from the analysis, else the population, else the default."""
        if not isinstance(value, str):
            return value
        default = getattr(method, f"default_{value}")
        if value == "qet" and self.by_default:
            default = COMMON_QET
        if population.index:
            default = None
        choices = (getattr(method, value), getattr(population, value), default)
        if (found := next((choice for choice in choices if choice is not None), None)) is None:
            raise NoThreshold(
                f"the counts are an index, so a risk needs a '{value}' stated in their units"
            )
        return float(found)

    def criteria(
        self,
        method: Projected,
        population: Population,
        generation: int | None,
        living: tuple[bool, ...] = (True,),
    ) -> dict[str, Criterion]:
        criteria, generation = {}, population.generation or generation
        for name, stated in method.criteria.items():
            window = generation if stated.window == "generation" else stated.window or 1
            if window is None:
                raise Unsupported("a window of one generation needs age data")
            if window > (stated.year or method.years):
                raise Unsupported(f"a generation of {window} years is longer than the projection")
            threshold = self.threshold(stated.threshold, method, population)
            criteria[name] = Criterion(
                threshold,
                stated.rule,
                window,
                stated.year,
                extinction=_means_extinction(stated, population.recovery_goal),
                living=living,
                tested=bool(method.reliability.track_record),
            )
        return criteria


def _means_extinction(stated: CriterionConfig, goal: float | None) -> bool:
    if stated.extinction is not None:
        return stated.extinction
    is_goal = (
        goal is not None and not isinstance(stated.threshold, str) and stated.threshold >= goal
    )
    return stated.rule != "at_year" and not is_goal


def targets(method: Projected) -> dict[str, Target]:
    return {
        name: Target(
            target.vary, target.criterion or next(iter(method.criteria)), target.risk, target.stage
        )
        for name, target in method.targets.items()
    }


def draws_and_replicates(method: Projected, uncertain: bool, paths: int) -> tuple[int, int]:
    """Return the numbers of draws and of paths per draw. `paths` is the default total."""
    if uncertain:
        return method.draws, method.replicates or math.ceil(paths / method.draws)
    # With no parameter uncertainty, one draw takes all the paths.
    alike = method.draws if "draws" in method.model_fields_set else 1
    return 1, method.replicates * alike if method.replicates else paths
