"""Resolve a spawner-recruit analysis for each population."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.faults import Fault
from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.names import slug
from salmonpva.base.notes import FIRST_PAGE, GRAVE, Note
from salmonpva.data.check.findings import Rows
from salmonpva.data.population import RECENT_YEARS, Population, Series
from salmonpva.data.runs import Runs, reconstruct_runs
from salmonpva.engine.analysis import (
    Analysis,
    Basis,
    Extent,
    Hindcast,
    Scenario,
    SharedFit,
    Sharing,
    Unsupported,
)
from salmonpva.engine.context import Context, NoThreshold, Planner, targets
from salmonpva.engine.hindcast.cuts import cut_years
from salmonpva.engine.steps import each_step
from salmonpva.models.priors import learned
from salmonpva.models.spawner_recruit.broods import ZERO_BROOD, reconstruct_broods, shortfall
from salmonpva.models.spawner_recruit.family import model
from salmonpva.models.spawner_recruit.fit import dynamic_priors
from salmonpva.models.spawner_recruit.given import given_draws
from salmonpva.models.spawner_recruit.harvest import Recorded
from salmonpva.models.spawner_recruit.scenarios import ScenarioPlanner, shares_by_age
from salmonpva.models.spawner_recruit.settings.common import SpawnerRecruit
from salmonpva.models.spawner_recruit.settings.methods import BayesianRicker, Dynamic, Given
from salmonpva.models.spawner_recruit.stock import (
    LAGS,
    WITH_HATCHERY,
    BroodChoice,
    Covariate,
    Draws,
    FitOptions,
    Priors,
    ScenarioSettings,
)
from salmonpva.models.spawner_recruit.tables import DRAWS

_SIGMA = LazyModule[Any]("models.spawner_recruit.fit.shared_sigma")
_GIVEN_PATHS = 20_000
_NOTABLE_TAKE, _NOTABLE_HATCHERY = 0.02, 0.05
_HIGH_HARVEST = 0.6


def planner(name: str, method: SpawnerRecruit, context: Context) -> Planner:
    table = context.checked.tables[name].get("parameters")
    records = context.checked.roster.split(table)
    choice = _brood_choice(method)
    needs: tuple[str, ...] = ()
    if isinstance(method, BayesianRicker) and method.shared_sigma:
        needs = (f"sigma {name}",)
        context.shared[needs[0]] = SharedFit(needs[0], _SIGMA, options=(name, False))
    hindcast, shared_at_cuts = getattr(method, "hindcast", None), None
    if hindcast and needs:
        shared_at_cuts = f"hindcast sigma {name}"
        context.shared[shared_at_cuts] = SharedFit(shared_at_cuts, _SIGMA, options=(name, True))
        needs += (shared_at_cuts,)

    def plan(population: Population, notes: list[Note]) -> Analysis:
        given: dict[float, tuple[Draws, ...]] = {}
        if table and isinstance(method, Given):
            own = records.get(population.name, [])
            rows = Rows(
                population.name,
                "parameters",
                table.file,
                table.columns,
                own,
                findings=context.findings,
                notes=notes,
            )
            given = given_draws(method, rows)
        runs = reconstruct_runs(population)
        each_rrs = tuple(given or method.rrs)
        scenarios = method.each_scenario()
        if given and not runs.counts.years.size and "start" not in method.model_fields_set:
            scenarios = method.model_copy(update={"start": "equilibrium"}).each_scenario()
        fits_broods = not given or any(s.deviations == "residuals" for s in scenarios.values())
        scenario_planner = ScenarioPlanner(
            method, population, reconstruct_runs(population, up_to_date=True), each_rrs, context
        )
        if context.by_default and _hatchery_share(scenario_planner.runs) > _NOTABLE_HATCHERY:
            scenarios[WITH_HATCHERY] = method.model_copy(update={"hatchery_spawners": "recent"})
        if fits_broods and (reason := shortfall(population, each_rrs, choice)):
            raise Unsupported(reason)
        if (
            choice.covariate
            and population.covariates.get(choice.covariate.name, Series()).years.size < 2
        ):
            raise Unsupported(f"the covariate {choice.covariate.name} has fewer than two values")

        if (
            population.recruits.years.size
            and not given
            and all(map(scenario_planner.lacks_ages, scenarios.values()))
        ):
            message = (
                "The curve is fitted, but with no ages it cannot be projected. Add data.ages, or"
                " state the analysis's 'ages'."
            )
            notes.append(Note("warning", message))
            scenarios = {}
        try:
            projected = tuple(scenario_planner.scenario(*each) for each in scenarios.items())
        except NoThreshold as lack:
            notes.append(Note("warning", f"The curve is not projected: {lack}."))
            scenarios, projected = {}, ()
        notes += _unprojected(population, list(scenarios.values()), choice)
        notes += _high_catch(population, scenario_planner.runs, projected)
        curves = tuple(getattr(method, "curves", None) or ())
        sizes = [draws.a.size for found in given.values() for draws in found]
        sizes = sizes or [method.draws] * len(curves) * len(each_rrs)
        replicates = method.replicates or math.ceil(_GIVEN_PATHS / min(sizes))
        if replicates * max(sizes) > limits.PATHS:
            problem = f"analysis '{name}' is over the limit of {limits.PATHS:,} paths"
            context.findings.faults.append(Fault(problem, "Lower its 'replicates'."))
        test = None
        if hindcast and scenarios:
            conditions = _conditions(runs, each_rrs)
            cuts = cut_years(hindcast.withheld, hindcast.years, population, conditions, notes)
            settings = _as_it_was(scenario_planner.settings(method))
            test = Hindcast(cuts, hindcast.years, settings, shared_at_cuts)
        broods = (reconstruct_broods(population, rrs, choice) for rrs in each_rrs if fits_broods)
        return Analysis(
            name=name,
            method=method.method,
            title=method.title,
            model=model(method.estimator),
            options=FitOptions(
                broods=choice,
                curves=curves,
                draws=method.draws,
                replicates=replicates,
                priors=_priors(method, population),
                given=given,
                fits_broods=fits_broods,
                mean_form=method.bias_correction,
            ),
            rrs=each_rrs,
            paths=replicates * sum(sizes) * bool(scenarios),
            scenarios=projected,
            targets=targets(method) if scenarios else {},
            needs=needs,
            hindcast=test,
            basis=Basis(drops_zeros=any(ZERO_BROOD in each.remarks for each in broods)),
            reliability=method.reliability,
            extent=Extent(tuple(sizes), doublings_a_year=0.01 * isinstance(method, Dynamic)),
            draws_table=None if given else replace(DRAWS, name=slug(name)),
            sharing=Sharing(
                tuple(learned()["correlation"]["broods"]),
                method.correlation,
                scenario_planner.mean_age(projected[0].settings) if projected else None,
            ),
        )

    return plan


def _priors(
    method: SpawnerRecruit, population: Population
) -> Priors | dynamic_priors.Priors | None:
    if isinstance(method, Dynamic):
        return dynamic_priors.Priors.of(population.species, method.lasting_trend.prior)
    return Priors(**dict(method.priors)) if isinstance(method, BayesianRicker) else None


def _hatchery_share(runs: Runs) -> float:
    """Return the hatchery share of spawners, over the years that `recent` draws from."""
    record = Recorded("recent").chosen(runs.hatchery_record)
    total = np.nansum(at_years(runs.counts.years, runs.counts.total, record.years))
    return float(record.values.sum() / total) if total else 0


def _unprojected(
    population: Population, scenarios: list[SpawnerRecruit], choice: BroodChoice
) -> list[Note]:
    """Return notes on what the projection does not carry forward, such as broodstock take."""
    counts, notes = population.counts, []
    taken, spawned = (
        counts.broodstock[-RECENT_YEARS:].sum(),
        np.nansum(counts.natural[-RECENT_YEARS:]),
    )
    if taken:
        share = taken / (taken + spawned)
        message = (
            f"Broodstock took {share:.1%} of recent natural returns, but projections take none. "
            "If the take goes on, add it to other mortality in a scenario."
        )
        notes.append(Note("warning" if share > _NOTABLE_TAKE else "info", message, gravity=GRAVE))
    for start in [s.start for s in scenarios if s.start != "recent" and counts.years.size]:
        what = f"each draw's {start}" if isinstance(start, str) else "a stated number"
        message = f"The projection starts from {what}, and not from the latest counts."
        notes.append(Note("warning", message, gravity=GRAVE))
    changed = any(s.covariate_shift or s.covariate_trend for s in scenarios)
    if choice.covariate and changed and counts.years.size:
        last = population.covariates[choice.covariate.name].years[-1]
        if last > counts.years[-1] + RECENT_YEARS:
            message = (
                f"The covariate has values up to {last}. Its shift and trend apply only after that."
            )
            notes.append(Note("warning", message))
    return notes


def _high_catch(population: Population, runs: Runs, scenarios: tuple[Scenario, ...]) -> list[Note]:
    """Warn of a high harvest rate derived from catches, which may include hatchery fish."""
    harvest = population.harvest
    catch_years = harvest.years[harvest.fish + harvest.age_fish.sum(axis=1) > 0]
    rules = [rule for scenario in scenarios for rule in each_step(scenario.settings.harvest)]
    records = [rule.chosen(runs.harvest_record) for rule in rules if isinstance(rule, Recorded)]
    rates = [each.values.mean() for each in records if np.isin(each.years, catch_years).any()]
    if max(rates, default=0) <= _HIGH_HARVEST:
        return []
    message = (
        f"The projected harvest rate of {max(rates):.0%} was derived from catches. If the catch"
        " includes hatchery fish, both that rate and the stock's productivity are overstated."
    )
    return [Note("warning", message, table="harvest", gravity=FIRST_PAGE)]


def _conditions(runs: Runs, each_rrs: tuple[float, ...]) -> dict[str, Floats]:
    """Return the series that a hindcast is conditioned on. A rate of 1 would leak a zero count."""
    harvest = {"harvest rates": np.where(runs.harvest_rate < 1, runs.harvest_rate, np.nan)}
    return harvest | ({"hatchery spawners": runs.counts.hatchery} if any(each_rrs) else {})


def _as_it_was(settings: ScenarioSettings) -> ScenarioSettings:
    """Return hindcast settings: the same recruitment model, without assumed future changes."""
    return replace(
        settings,
        start="recent",
        harvest_cv=0,
        other_mortality=Recorded("recent"),
        survival=1,
        capacity=1,
        failure_below=0,
        covariate_shift=0,
        covariate_trend=0,
    )


def _brood_choice(method: SpawnerRecruit) -> BroodChoice:
    covariate = None
    if stated := method.covariate:
        lags = LAGS if stated.lag == "best" else (stated.lag,)
        covariate = Covariate(stated.name, stated.window, lags, stated.autocorrelation)
    return BroodChoice(
        **dict(method.broods),
        covariate=covariate,
        ages=shares_by_age(method.ages) if isinstance(method.ages, dict) else None,
        least_coverage=method.least_coverage,
        every_count=method.every_count,
    )
