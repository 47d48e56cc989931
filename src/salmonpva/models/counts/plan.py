"""Resolve an analysis of counts alone for each population."""

from salmonpva.base.notes import GRAVE, Note
from salmonpva.data.population import Population, generation
from salmonpva.data.runs import reconstruct_runs
from salmonpva.engine.analysis import (
    Analysis,
    Basis,
    Extent,
    Hindcast,
    Scenario,
    Sharing,
    Unsupported,
)
from salmonpva.engine.context import Context, Planner, draws_and_replicates, targets
from salmonpva.engine.hindcast.cuts import cut_years
from salmonpva.models.counts.empirical.process import Options
from salmonpva.models.counts.family import EMPIRICAL, RANDOM_WALK
from salmonpva.models.counts.series import series_of
from salmonpva.models.counts.settings import CountBased, CountsAlone, Empirical
from salmonpva.models.counts.walk import GrowthOptions, WalkSettings
from salmonpva.models.priors import learned, species_among

_PATHS = 100_000

# In a group led by both methods, each empirical random stream follows this spawner-recruit one.
COUNTERPARTS = (("decades", "deviations"), ("growth", "drift"), ("noise", "returns"))


def planner(name: str, method: CountsAlone, context: Context) -> Planner:
    scenarios = method.each_scenario()

    def plan(population: Population, notes: list[Note]) -> Analysis:
        options, runs = _options(method, population), reconstruct_runs(population)
        known, positive = options.needed
        found = series_of(runs, reconstruct_runs(population, up_to_date=True), known, positive, [])
        if not found and known > 1:
            natural, total = (
                (x > 0 if positive else x >= 0).sum()
                for x in (runs.living.natural, runs.living.total)
            )
            has = f"{natural}" + f" of natural spawners ({total} of all)" * bool(natural != total)
            raise Unsupported(
                f"it needs {known} counts{' above zero' * bool(positive)} and has {has}"
            )
        starts = {scenario.start == "recent" for scenario in scenarios.values()}
        if True in starts and not found:
            raise Unsupported("it has no count to start from, and no 'start' is stated")
        if False in starts and found:
            message = "The projection starts from a stated number, and not from the latest counts."
            notes.append(Note("warning", message, gravity=GRAVE))
        mean_age = generation(population.ages.shares) if population.ages.years.size else None
        living, hindcast = runs.lines.after(runs.last_year), None
        projected = tuple(
            Scenario(
                n, s.years, context.criteria(s, population, mean_age, living), WalkSettings(s.start)
            )
            for n, s in scenarios.items()
        )
        if asked := method.hindcast:
            cuts = cut_years(asked.withheld, asked.years, population, {}, notes)
            hindcast = Hindcast(cuts, asked.years, WalkSettings("recent"))
        takes_logs = getattr(options, "estimator", "") == "dennis"
        return Analysis(
            name=name,
            method=method.method,
            title=method.title,
            model=EMPIRICAL if isinstance(options, Options) else RANDOM_WALK,
            options=options,
            rrs=(None,),
            paths=options.draws * options.replicates,
            scenarios=projected,
            targets=targets(method),
            hindcast=hindcast,
            basis=Basis(
                on_total=bool(found and found.basis == "total"),
                drops_zeros=bool(found and takes_logs and 0 in found.series.values),
                has_origin=bool(found),
            ),
            extent=Extent(
                (options.draws,), doublings_a_year=0.015 if isinstance(options, Options) else 0.2
            ),
            reliability=method.reliability,
            sharing=Sharing(
                tuple(learned()["correlation"]["counts"]),
                method.correlation,
                counterparts=COUNTERPARTS,
            )
            if isinstance(method, Empirical)
            else None,
        )

    return plan


def _options(method: CountsAlone, population: Population) -> GrowthOptions | Options:
    if isinstance(method, CountBased):
        growth, uncertain = method.growth, method.uncertainty and not method.growth
        return GrowthOptions(
            "given" if growth else method.estimator,
            (growth.mean, growth.sd) if growth else None,
            uncertain,
            *draws_and_replicates(method, uncertain, _PATHS),
        )
    assert isinstance(method, Empirical)
    priors = learned()["empirical"]
    species = species_among(priors["species"], population.species)
    draws, replicates = draws_and_replicates(method, True, _PATHS)
    return Options(
        species=species,
        weights=priors["species"][species],
        carried=priors["carried"],
        trend=method.lasting_trend.prior,
        draws=draws,
        replicates=replicates,
    )
