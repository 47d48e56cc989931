"""Resolve a count-based analysis for each population."""

from salmonpva.base.tables import Note
from salmonpva.data.population import Population, generation
from salmonpva.data.runs import reconstruct_runs
from salmonpva.engine.analysis import Analysis, Hindcast, Scenario, Unsupported
from salmonpva.engine.context import Context, Planner, draws_and_replicates, targets
from salmonpva.engine.hindcast.cuts import cut_years
from salmonpva.models.counts.family import RANDOM_WALK
from salmonpva.models.counts.series import series_of
from salmonpva.models.counts.settings import CountBased
from salmonpva.models.counts.walk import FEWEST_COUNTS, GrowthOptions, WalkFuture, needed

_PATHS = 100_000


def planner(name: str, method: CountBased, context: Context) -> Planner:
    growth = method.growth
    uncertain = method.uncertainty and not growth
    draws, replicates = draws_and_replicates(method, uncertain, _PATHS)
    options = GrowthOptions(
        "given" if growth else method.estimator,
        (growth.mean, growth.sd) if growth else None,
        uncertain,
        draws,
        replicates,
    )
    scenarios = method.each_scenario()

    def plan(population: Population, notes: list[Note]) -> Analysis:
        runs, found = reconstruct_runs(population), series_of(population, *needed(options), [])
        counts = runs.living
        if not growth and not found:
            natural, total = (counts.natural > 0).sum(), (counts.total > 0).sum()
            has = (
                f"{natural}"
                if natural == total
                else f"{natural} of natural spawners ({total} of all)"
            )
            raise Unsupported(f"it needs {FEWEST_COUNTS} counts above zero and has {has}")
        starts = {scenario.start == "recent" for scenario in scenarios.values()}
        if True in starts and not found:
            raise Unsupported("it has no count to start from, and no 'start' is stated")
        if False in starts and found:
            message = "The projection starts from a stated number, and not from the latest counts."
            notes.append(Note("warning", message))
        mean_age = generation(population.ages.shares) if population.ages.years.size else None
        hindcast = None
        if method.hindcast:
            years = cut_years(method.hindcast.withhold, population, {}, notes)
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
                Scenario(
                    n,
                    s.years,
                    context.criteria(s, population, mean_age, runs.lines.after(runs.last_year)),
                    WalkFuture(s.start),
                )
                for n, s in scenarios.items()
            ),
            targets(method),
            hindcast=hindcast,
            on_total=bool(found and found.basis == "total"),
            drops_zeros=bool(found and options.estimator == "dennis" and 0 in found.series.values),
            has_origin=bool(found),
        )

    return plan
