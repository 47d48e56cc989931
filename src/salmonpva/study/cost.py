"""The memory that one population's analyses will take, judged before any of them runs.

The constants are measured, and err on the high side. `tests/study/test_cost.py` holds the estimate
against real use.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base import limits
from salmonpva.base.faults import Fault
from salmonpva.base.names import counted, listed
from salmonpva.engine.analysis import Analysis, Assessment
from salmonpva.engine.paths.random_streams import BLOCK
from salmonpva.engine.paths.tally import EXAMPLE_PATHS

_START_BYTES = 150e6  # Python and the libraries
_COPIES = 2  # tallies held at once: two chunks being added, or two populations in a batch
_BINS_A_DOUBLING, _DOUBLINGS_BELOW_ONE, _MOST_BINS = 64, 12, 6_000  # of a histogram
_POOLED_HISTOGRAMS = 5  # beside those of each year
_WORKING_ARRAYS = 10  # of years × paths, beside those that a model declares
_ROW_BYTES, _DRAW_ROW_BYTES = 700, 1_500  # while a table is being written
_FEWEST_PATHS = 700  # a year of fewer paths takes as long
_SEARCH_PASSES = 3  # over all the paths, for each target


@dataclass(frozen=True)
class _Cost:
    counts: float  # bytes, which are kept until the population is summarised
    working: float  # bytes, for one block of paths
    rows: Counter[str]  # of the longest tables
    draw_rows: int


def memory_needed(assessment: Assessment) -> float:
    """Return the estimated bytes that the largest of the population's jobs needs."""
    costs = [_cost(analysis, assessment) for analysis in assessment.analyses]
    if not costs:
        return _START_BYTES
    counts, rows = sum(c.counts for c in costs), sum((c.rows for c in costs), Counter[str]())
    return _START_BYTES + max(
        _COPIES * counts + max(cost.working for cost in costs),
        _ROW_BYTES * max(rows.values(), default=0),
        _DRAW_ROW_BYTES * max(cost.draw_rows for cost in costs),
    )


def too_large(assessments: Iterable[Assessment]) -> list[Fault]:
    """One fault for the largest population, if it would not fit in memory."""
    largest = max(assessments, key=memory_needed, default=None)
    if largest is None or (needed := memory_needed(largest)) <= limits.MEMORY_BYTES:
        return []
    worst = max(largest.analyses, key=lambda a: memory_needed(replace(largest, analyses=(a,))))
    sizes = _sizes(worst)
    sizes.pop("target", None)  # these take time, and no memory
    sizes.pop("replicate", None)
    problem = (
        f"'{largest.population.name}' would need about {needed / 1e9:,.1f} GB of memory, and the"
        f" limit is {limits.MEMORY_BYTES / 1e9:g} GB. Its largest analysis is '{worst.name}', with"
        f" {listed(sizes.values())}"
    )
    return [Fault(problem, "Lower some of those, or divide the work among several studies.")]


def slow_analyses(assessment: Assessment) -> list[str]:
    """A warning for each that simulates far more than is usual."""
    warnings = []
    for analysis in assessment.analyses:
        paths = max(analysis.paths, _FEWEST_PATHS * len(_draws(analysis)))
        passes = 1 + _SEARCH_PASSES * len(analysis.targets)
        years = sum(scenario.years for scenario in analysis.scenarios)
        if passes * paths * years * analysis.extent.arrays > limits.USUAL_STEPS:
            warnings.append(
                f"'{analysis.name}' may take hours or far longer, with"
                f" {listed(_sizes(analysis).values())}. Lower some of those for a quicker run."
            )
    return warnings


def _draws(analysis: Analysis) -> tuple[int, ...]:
    return analysis.extent.draws or (1,) * len(analysis.rrs)


def _cost(analysis: Analysis, assessment: Assessment) -> _Cost:
    extent, draws, scenarios = analysis.extent, _draws(analysis), analysis.scenarios
    ensembles, recorded = len(draws), assessment.population.counts
    outcomes = ensembles + len(analysis.rrs) * (
        ensembles > len(analysis.rrs)
    )  # several curves are pooled
    most_fish = 4 * np.nanmax([1000, *recorded.natural, *recorded.total])
    counts, rows = 0.0, Counter[str]()
    for scenario in scenarios:
        years, criteria = scenario.years, scenario.criteria.values()
        doublings = _DOUBLINGS_BELOW_ONE + math.log2(most_fish) + extent.doublings_a_year * years
        bins = min(_BINS_A_DOUBLING * doublings, _MOST_BINS)
        horizons = sum(len(criterion.horizons(years)) for criterion in criteria)
        counts += ensembles * 4 * bins * (extent.series * years + _POOLED_HISTOGRAMS)
        counts += 8 * (horizons * sum(draws) + ensembles * len(criteria) * years)
        rows.update(paths=outcomes * EXAMPLE_PATHS * years, risks=outcomes * len(criteria) * years)

    paths, longest = analysis.paths / ensembles, max((s.years for s in scenarios), default=0)
    working = 4 * longest * (_WORKING_ARRAYS * BLOCK + extent.arrays * min(paths, BLOCK))
    return _Cost(counts, working, rows, sum(draws) if analysis.draws_table else 0)


def _sizes(analysis: Analysis) -> dict[str, str]:
    """In words, the settings that multiply its work."""
    draws, scenarios = _draws(analysis), analysis.scenarios
    criteria = max((len(scenario.criteria) for scenario in scenarios), default=0)
    counts = {
        "scenario": len(scenarios),
        "year": max((scenario.years for scenario in scenarios), default=0),
        "curve": len(draws) // len(analysis.rrs),
        "rrs value": len(analysis.rrs),
        "criterion": criteria,
        "draw": max(draws),
        "replicate": analysis.paths // sum(draws),
        "target": len(analysis.targets),
    }
    words = {noun: counted(count, noun) for noun, count in counts.items() if count > 1}
    return words | ({"criterion": f"{criteria} criteria"} if criteria > 1 else {})
