"""Resolve a life cycle for each population."""

from dataclasses import dataclass, replace
from itertools import product
from statistics import geometric_mean
from typing import Any

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import at_years
from salmonpva.base.faults import Fault, InputError
from salmonpva.base.names import counted, listed
from salmonpva.base.notes import GRAVE, USUAL, Note, each_year
from salmonpva.data.abundance import UNSEEN
from salmonpva.data.check.ages import check_ages
from salmonpva.data.check.findings import Rows
from salmonpva.data.lines import Lines, brood_lines
from salmonpva.data.population import Counts, Population, Series
from salmonpva.engine.analysis import Analysis, Basis, Scenario, Unsupported
from salmonpva.engine.context import Context, Planner, draws_and_replicates, targets
from salmonpva.engine.steps import scheduled
from salmonpva.models.life_cycle import stage_settings as forms
from salmonpva.models.life_cycle.check import outline
from salmonpva.models.life_cycle.cycle import (
    FEWEST_PAIRS,
    SPAWNERS,
    Cycle,
    CycleOptions,
    CycleSettings,
    Hatchery,
    Paired,
    Resampled,
    Stage,
    Stated,
    Tagged,
)
from salmonpva.models.life_cycle.extent import extent_of
from salmonpva.models.life_cycle.family import MODEL
from salmonpva.models.life_cycle.origins import of_both_origins, parents, with_hatchery_fish
from salmonpva.models.life_cycle.returning import collects_adults, residents
from salmonpva.models.life_cycle.settings import CycleScenario, LifeCycle
from salmonpva.models.life_cycle.stage_tables import StageData, series_in

_PATHS = 20_000
_RECENT = 5


def planner(name: str, method: LifeCycle, context: Context) -> Planner | None:
    try:
        joined = outline(name, method, context.analyses)
    except InputError as error:
        context.findings.faults += error.faults
        return None
    checked, select, given = context.checked, context.select, method.each_stage()
    chosen = checked.roster.resolve(method.populations, f"analyses.{name}.populations")
    years = range(select.first_year or 0, (select.last_year or limits.LAST_YEAR) + 1)
    data = StageData(name, checked.tables[name], checked.roster, years)
    survivals = [stage.survival for stage in given.values()]
    tagged = [s for s in survivals if isinstance(s, forms.TaggedSurvival)]
    uncertain = tagged or any(isinstance(s, forms.FittedSurvival) for s in survivals)
    draws, replicates = draws_and_replicates(method, bool(uncertain), _PATHS)
    hatchery = Hatchery(**dict(method.hatchery)) if method.hatchery else None
    by_generation = any(criterion.window == "generation" for criterion in method.criteria.values())

    def plan(population: Population, notes: list[Note]) -> Analysis:
        _check_intervals(name, tagged, context)
        if chosen and population.name not in chosen:
            raise Unsupported("its life cycle describes other populations")
        builder = _Builder(data, population.name, notes)
        stages = [builder.stage(stage, given[stage.name]) for stage in joined.stages]
        cycle = Cycle(tuple(stages), method.female_share, hatchery)
        stages = [_paired(s, given[s.name], cycle, population.counts, notes) for s in stages]
        cycle = replace(cycle, stages=tuple(stages))
        notes += _cautions(cycle)
        past, lines, doubts = _past(cycle, population)
        last_year = int(max([0, *past.years[-1:], *population.counts.years[-1:]]))
        cycle = replace(cycle, last_year=last_year, lines=lines)
        generation, scenarios = _generation(cycle) if by_generation else None, []
        for key, settings in method.each_scenario().items():
            changes = method.scenarios.get(key) or CycleScenario()
            start = _recent(past, notes) if settings.start == "recent" else settings.start
            notes += doubts * (settings.start == "recent")
            survival, capacity = (
                {
                    stage: scheduled(given, 1.0, last_year, float)
                    for stage, given in changes.by_stage(rate).items()
                }
                for rate in ("survival", "capacity")
            )
            harvest = scheduled(changes.harvest, 0.0, last_year, float)
            scenario_settings = CycleSettings(
                start, survival, capacity, _changed(hatchery, changes), harvest
            )
            criteria = context.criteria(settings, population, generation, lines.after(last_year))
            scenarios.append(Scenario(key, settings.years, criteria, scenario_settings))
        notes += _unused_losses(population, scenarios[0])
        return Analysis(
            name=name,
            method=method.method,
            title=method.title,
            model=MODEL,
            options=CycleOptions(cycle, draws, replicates),
            rrs=(None,),
            paths=draws * replicates,
            scenarios=tuple(scenarios),
            targets=targets(method),
            needs=tuple(sorted({survival.analysis for survival in tagged})),
            basis=Basis(has_counts=any(stage.observed.years.size for stage in cycle.stages)),
            extent=extent_of(cycle, draws),
        )

    return plan


@dataclass(frozen=True)
class _Builder:
    """Gives the stages one population's rates."""

    data: StageData
    population: str
    notes: list[Note]

    def _rows(self, stage: Stage, setting: str) -> Rows:
        return self.data.rows(stage.name, setting, self.population, self.notes)

    def stage(self, stage: Stage, given: forms.StageConfig) -> Stage:
        rates = {s: self._rate(stage, s, getattr(given, s)) for s in ("survival", "eggs", "repeat")}
        stage, age = replace(stage, **rates), stage.entry_age or 0
        if counts := given.observed:
            series = series_in(self._rows(stage, "observed"), f"“{stage.name}”", counts.column)
            stage = replace(stage, observed=series, observed_origin=counts.origin)
        if isinstance(given.ages, dict):
            ages, shares = np.array(sorted(given.ages.items())).T
            timing = shares[None] / shares.sum()
        elif given.ages:
            rows = self._rows(stage, "ages")
            if not (found := check_ages(rows)).years.size:
                raise Unsupported(f"it has no record of the ages of “{stage.name}”")
            ages = np.flatnonzero(found.shares.any(axis=0))
            timing, stage = found.shares[:, ages], replace(stage, timing_years=found.years)
            if ages[0] <= age:
                problem = f"fish enter '{stage.name}' at age {age}, so cannot end it at {ages[0]}"
                rows.fault(problem, "Give total ages, counted from spawning.")
                raise Unsupported(problem)
        else:
            return stage
        return replace(stage, durations=tuple(int(a) - age for a in ages), timing=timing)

    def _rate(self, stage: Stage, setting: str, given: Any) -> Any:
        if isinstance(given, forms.ResampledRate):
            what = f"the {setting.replace('repeat', 'repeat spawning')} of “{stage.name}”"
            record = series_in(self._rows(stage, setting), what, given.column, given.out_of)
            if not record.years.size:
                raise Unsupported(f"it has no record of {what}")
            return Resampled(record.years, record.values)
        if isinstance(given, forms.TaggedSurvival):
            return Tagged(given.analysis, given.model, tuple(sorted(given.intervals)))
        if given is None or isinstance(given, forms.FittedSurvival):
            return None
        mean = np.array(getattr(given, "mean", given), dtype=float)
        if concentration := getattr(given, "concentration", None):
            return Stated(mean, np.sqrt(mean * (1 - mean) / (concentration + 1)))
        return Stated(mean, getattr(given, "sd", 0.0) * (mean > 0))


def _paired(
    stage: Stage, given: forms.StageConfig, cycle: Cycle, escapement: Counts, notes: list[Note]
) -> Stage:
    if not isinstance(given.survival, forms.FittedSurvival):
        return stage
    earlier = cycle[given.survival.fitted_from]
    counts, doubts = parents(cycle, earlier, stage, escapement)
    notes += doubts
    years, *places = np.intersect1d(counts.years, stage.observed.years, return_indices=True)
    before, after = counts.values[places[0]], stage.observed.values[places[1]]
    entrants = 1.0
    if isinstance(eggs := earlier.eggs, Stated | Resampled):
        entrants = cycle.female_share * np.mean(
            eggs.mean if isinstance(eggs, Stated) else eggs.values
        )
    what, used = f"the curve for “{stage.name}”", before > 0
    unpaired = np.setdiff1d(stage.observed.years, earlier.observed.years)
    notes += each_year(
        "info", f"With no count of “{earlier.name}”, a brood is left out of {what}.", unpaired
    )
    message = f"A brood with none of “{earlier.name}” says nothing of {what}."
    notes += each_year("info", message, years[~used])
    message = f"A count of zero is fitted in {what} as half a fish: fewer than could be seen."
    notes += each_year("warning", message, years[used & (after == 0)])
    after = np.maximum(after, UNSEEN)
    if used.sum() < FEWEST_PAIRS:
        raise Unsupported(f"{what} needs {FEWEST_PAIRS} pairs of counts and has {used.sum()}")
    if np.median(after[used] / before[used]) > entrants:
        raise Unsupported(f"the counts behind {what} show a survival above 1")
    return replace(stage, survival=Paired(earlier.name, before[used], after[used], float(entrants)))


def _changed(hatchery: Hatchery | None, scenario: CycleScenario) -> Hatchery | None:
    if not (hatchery and (changes := scenario.hatchery)):
        return hatchery
    merged: dict[str, Any] = {
        "relative_survival": hatchery.relative_survival | changes.relative_survival
    }
    return replace(hatchery, **changes.model_dump(exclude_unset=True) | merged)


def _all_spawners(cycle: Cycle, escapement: Counts) -> tuple[Series, list[Note]]:
    """Return the spawner stage's counts, adding any uncounted origin from the escapement table."""
    stage, recorded = cycle[SPAWNERS], (escapement.hatchery > 0).any()
    observed, origin = stage.observed, stage.observed_origin
    mixed = recorded or SPAWNERS in with_hatchery_fish(cycle)
    if origin == "all" or (origin == "natural" and not mixed):
        return observed, []
    both = of_both_origins(stage, escapement) if recorded else np.nan * observed.values
    known, notes = np.isfinite(both), []
    recent, whole = observed.years[-_RECENT:], known[-_RECENT:]
    message = "The start includes both origins, in the proportions of the escapement table."
    notes += each_year("info", message, recent[whole])
    message = f"The start should be of all spawners, but only {origin} ones were counted."
    notes += each_year("warning", message, recent[~whole])
    return Series(observed.years, np.where(known, both, observed.values)), notes


def _past(cycle: Cycle, population: Population) -> tuple[Series, Lines, list[Note]]:
    """Spawners in the years with a brood line, by the stage's own counts or else the escapement.

    The notes matter only to a projection that starts from them.
    """
    observed, notes = _all_spawners(cycle, population.counts)
    if observed.years.size:
        years = np.arange(observed.years[0], observed.years[-1] + 1)
        fish = at_years(observed.years, observed.values, years)
        population = replace(population, counts=Counts(years, fish, 0 * fish, fish, 0 * fish))
    counts = population.counts
    simple = not any(
        stage.yearly or stage.repeat or len(stage.routes) > 1 for stage in cycle.stages
    )
    ages = (
        [sum(each) for each in product(*(stage.durations or (0,) for stage in cycle.stages))]
        if simple
        else [1]
    )
    lines = brood_lines(population).under(np.array(ages))
    fish = np.fmax(counts.total, counts.natural)
    kept = np.isfinite(fish) & lines.living(counts.years)
    return Series(counts.years[kept], fish[kept]), lines, notes


def _recent(past: Series, notes: list[Note]) -> float:
    years, fish = past.years[-_RECENT:], past.values[-_RECENT:]
    if not years.size:
        raise Unsupported("it has no count to start from, and no 'start' is stated")
    start = geometric_mean(np.maximum(fish, UNSEEN)) if fish.any() else 0.0
    message = (
        f"The projection starts from {start:,.0f} spawners, the geometric mean of recent counts"
    )
    zeros = " (a zero counts as half a fish)" * bool(fish.any() and not fish.all())
    notes += each_year("warning", f"{message}{zeros}.", years)
    return start


def _generation(cycle: Cycle) -> int:
    """Return the mean age of spawners, which needs a single route with stated durations."""
    if any(stage.yearly or len(stage.routes) > 1 for stage in cycle.stages):
        raise Unsupported("its life cycle has no single generation; give the window in years")
    return round(sum(s.timing.mean(axis=0) @ s.durations for s in cycle.stages if s.durations))


def _cautions(cycle: Cycle) -> list[Note]:
    notes = []
    if not any(stage.limited for stage in cycle.stages):
        notes.append(
            Note(
                "warning",
                "No stage has a capacity, so nothing limits the population.",
                gravity=GRAVE,
            )
        )
    for stage in cycle.stages:
        if stage.yearly and sum(shares[:, -1].sum() for shares in stage.routes.values()) < 1.999:
            years = counted(stage.classes, "year")
            notes.append(Note("info", f"Fish still in “{stage.name}” after {years} die there."))
    spared = [f"the fish that spawn as “{name}”" for name in residents(cycle)]
    if cycle.hatchery and not collects_adults(cycle):
        spared.append(f"the broodstock, which are taken as young from “{cycle.hatchery.collects}”")
    if spared:
        message = f"Harvest and changes to whole-cycle survival do not act on {listed(spared)}."
        notes.append(Note("info", message))
    return notes


def _unused_losses(population: Population, first: Scenario) -> list[Note]:
    notes = []
    for table, losses in (
        ("harvest", population.harvest),
        ("other_mortality", population.other_mortality),
    ):
        parts = (losses.rate, losses.fish, losses.age_rate, losses.age_fish)
        if not any((part > 0).any() for part in parts):
            continue
        message = f"The life cycle does not use the {table.replace('_', ' ')} table."
        unfished = table == "harvest" and not first.settings.harvest
        if unfished:
            message += (
                " It projects no fishing unless a scenario sets 'harvest', so the risk is too low"
                " if the stages' survivals leave that loss out."
            )
        elif table == "harvest":
            message += " It projects only the 'harvest' that each scenario sets."
        else:
            message += " The stages' survivals must include that loss."
        notes.append(Note("warning", message, gravity=GRAVE if unfished else USUAL))
    return notes


def _check_intervals(name: str, tagged: list[forms.TaggedSurvival], context: Context) -> None:
    """Check that each tagging interval exists. All tagging analyses must be planned first."""
    for survival in tagged:
        if survival.analysis in context.shared:
            most = context.shared[survival.analysis].intervals
            if max(survival.intervals) > most:
                problem = (
                    f"in '{name}', a survival spans interval {max(survival.intervals)} of "
                    f"'{survival.analysis}', which has only {most}"
                )
                context.findings.faults.append(Fault(problem, "Interval 1 follows occasion 1."))
