"""Resolve a count-based analysis for each population."""

import math

from salmonpva.base.tables import Note
from salmonpva.data.abundance import Abundance, abundance
from salmonpva.data.population import Population, generation
from salmonpva.data.runs import reconstruct_runs
from salmonpva.engine.analysis import Analysis, Hindcast, Scenario, Unsupported
from salmonpva.engine.context import Context, Planner, targets
from salmonpva.engine.hindcast.cuts import cut_years
from salmonpva.models.counts.family import RANDOM_WALK
from salmonpva.models.counts.settings import CountBased
from salmonpva.models.counts.walk import FEWEST_COUNTS, GrowthOptions, WalkFuture

_PATHS = 100_000


def planner(name: str, method: CountBased, context: Context) -> Planner:
    growth = method.growth
    uncertain = method.uncertainty and not growth
    draws = method.draws if uncertain else 1
    replicates = method.replicates or math.ceil(_PATHS / draws)
    if method.replicates and not uncertain and "draws" in method.model_fields_set:
        replicates *= method.draws  # the draws would all be alike, but their paths are still wanted
    options = GrowthOptions(
        "given" if growth else method.estimator,
        (growth.mean, growth.sd) if growth else None,
        uncertain,
        draws,
        replicates,
    )
    scenarios, needed = method.each_scenario(), 1 if growth else FEWEST_COUNTS

    def plan(population: Population, notes: list[Note]) -> Analysis:
        counts = reconstruct_runs(population).counts
        found = abundance(counts, needed, needed)
        if not growth and not found:
            natural, total = (counts.natural > 0).sum(), (counts.total > 0).sum()
            has = (
                f"{natural}"
                if natural == total
                else f"{natural} of natural spawners ({total} of all)"
            )
            raise Unsupported(f"it needs {FEWEST_COUNTS} counts above zero and has {has}")
        if any(scenario.start == "recent" for scenario in scenarios.values()):
            _check_start(found)
        mean_age = generation(population.ages.shares) if population.ages.years.size else None
        hindcast = None
        if method.hindcast:
            years = cut_years(method.hindcast.withhold, population.counts, {}, notes)
            hindcast = Hindcast(years, WalkFuture("recent"))
        return Analysis(
            name,
            method.method,
            method.title,
            RANDOM_WALK,
            options,
            (None,),
            draws * replicates,
            tuple(
                Scenario(n, s.years, context.criteria(s, population, mean_age), WalkFuture(s.start))
                for n, s in scenarios.items()
            ),
            targets(method),
            hindcast=hindcast,
            on_total=bool(found and found.basis == "total"),
            has_origin=bool(found),
        )

    return plan


def _check_start(found: Abundance | None) -> None:
    if found is None:
        raise Unsupported("it has no count above zero to start from, and no 'start' is stated")
    # Zeros are left out, so the projection would go on from before the population vanished.
    if not found.series.values[-2:].any():
        raise Unsupported("the record ends in counts of zero, from which it cannot project")
