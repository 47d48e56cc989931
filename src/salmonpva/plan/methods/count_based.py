"""Resolve a count-based analysis for each population."""

import math

from salmonpva.base.tables import Note
from salmonpva.config.methods.count_based import CountBased
from salmonpva.domain.analysis import Analysis, Scenario
from salmonpva.domain.count_based import FEWEST_COUNTS, GrowthOptions, WalkFuture
from salmonpva.domain.hindcast import Hindcast
from salmonpva.domain.population import Population
from salmonpva.domain.spawner_recruit import generation
from salmonpva.plan.context import Context, Planner, Unsupported, targets
from salmonpva.plan.hindcast import cut_years
from salmonpva.reconstruct.abundance import Abundance, abundance
from salmonpva.reconstruct.runs import reconstruct_runs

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
    scenarios = method.each_scenario()

    def plan(population: Population, notes: list[Note]) -> Analysis:
        counts = reconstruct_runs(population).counts
        if not growth and not abundance(counts, FEWEST_COUNTS, FEWEST_COUNTS):
            natural, total = (counts.natural > 0).sum(), (counts.total > 0).sum()
            has = (
                f"{natural}"
                if natural == total
                else f"{natural} of natural spawners ({total} of all)"
            )
            raise Unsupported(f"it needs {FEWEST_COUNTS} counts above zero and has {has}")
        if any(scenario.start == "recent" for scenario in scenarios.values()):
            _check_start(
                abundance(counts, 1, 1)
                if growth
                else abundance(counts, FEWEST_COUNTS, FEWEST_COUNTS)
            )
        mean_age = generation(population.ages.shares) if population.ages.years.size else None
        hindcast = None
        if method.hindcast:
            years = cut_years(method.hindcast, population.counts, {}, notes)
            hindcast = Hindcast(years, WalkFuture("recent"))
        return Analysis(
            name,
            method.method,
            method.title,
            "count_based",
            "count_based",
            options,
            (None,),
            draws * replicates,
            tuple(
                Scenario(n, s.years, context.criteria(s, population, mean_age), WalkFuture(s.start))
                for n, s in scenarios.items()
            ),
            targets(method),
            hindcast=hindcast,
        )

    return plan


def _check_start(found: Abundance | None) -> None:
    if found is None:
        raise Unsupported("it has no count above zero to start from, and no 'start' is stated")
    # Zeros are left out, so the projection would go on from before the population vanished.
    if not found.series.values[-2:].any():
        raise Unsupported("the record ends in counts of zero, from which it cannot project")
