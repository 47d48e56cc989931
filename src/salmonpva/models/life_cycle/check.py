"""Join a life cycle's stages together, and report every error in how they connect."""

from collections.abc import Iterator
from graphlib import CycleError
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.faults import Fault, InputError
from salmonpva.base.names import counted, suggest
from salmonpva.engine.settings import Method
from salmonpva.models.life_cycle.cycle import SPAWNERS, Cycle, Stage, Stated
from salmonpva.models.life_cycle.settings import LifeCycle
from salmonpva.models.life_cycle.stage_settings import (
    FittedSurvival,
    HatcheryChanges,
    ResampledRate,
    SharesBySex,
    StageConfig,
    TaggedSurvival,
)

_ROUNDING = 1e-6
_ONE = Stated(np.ones(1), np.zeros(1))
Problems = Iterator[tuple[str, str]]  # each is a problem and its fix


def outline(name: str, method: LifeCycle, analyses: dict[str, Method]) -> Cycle:
    """The stages with their routes and timing, but not yet their rates. Raises InputError."""

    def refuse_any(*found: Problems) -> None:
        if faults := [Fault(f"in '{name}', {p}", fix) for each in found for p, fix in each]:
            raise InputError(faults)

    stages = method.each_stage()
    refuse_any(_unknown_names(method), _loose_ends(stages))
    cycle = _join(stages)
    refuse_any(
        *(_stage_problems(stage, stages, cycle) for stage in cycle.stages),
        _timeless(cycle),
        _change_problems(method),
        _tagging_problems(stages, analyses),
    )
    return cycle


def _routes(name: str, stages: dict[str, StageConfig]) -> dict[str, Any]:
    stage, later = stages[name], list(stages)[list(stages).index(name) + 1 :]
    if isinstance(stage.next, dict) or stage.eggs:
        return stage.next or {}
    # Fish that stay year by year, with no shares given, all leave after the last.
    shares = [0.0] * ((stage.max_years or 1) - 1) + [1.0]
    return dict.fromkeys([stage.next] if stage.next else later[:1], shares)


def _by_sex(shares: Any) -> list[list[float]]:
    return [shares.female, shares.male] if isinstance(shares, SharesBySex) else [shares] * 2


def _spread(shares: Any, classes: int) -> Floats:
    return np.array([(each + each[-1:] * classes)[:classes] for each in _by_sex(shares)])


def _join(stages: dict[str, StageConfig]) -> Cycle:
    joined: list[Stage] = []
    exit_ages: dict[str, int | None] = {}
    for name, stage in stages.items():
        feeders = [other for other in joined if name in other.routes]
        ages = {exit_ages[other.name] for other in feeders} or {0}
        age = ages.pop() if len(ages) == 1 else None
        exit_ages[name] = (
            None if age is None or stage.ages or stage.max_years else age + stage.years
        )
        clocks = {(other.clock, other.classes) for other in feeders}
        clock, classes = clocks.pop() if len(clocks) == 1 else ("", 1)
        if stage.max_years:
            clock, classes = name, stage.max_years
        elif stage.years or stage.ages:
            clock, classes = "", 1
        joined.append(
            Stage(
                name,
                _ONE,
                capacity=stage.capacity or np.inf,
                entry_age=age,
                clock=clock,
                classes=classes,
                durations=(stage.years or 1,) if stage.years or stage.ages else (),
                routes={to: _spread(s, classes) for to, s in _routes(name, stages).items()},
                eggs=_ONE if stage.eggs else None,
            )
        )
    return Cycle(tuple(joined))


def _unknown_names(method: LifeCycle) -> Problems:
    named: dict[str, Any] = {}
    for name, stage in method.each_stage().items():
        named[f"stages.{name}.next"] = [stage.next] if isinstance(stage.next, str) else stage.next
        if isinstance(stage.survival, FittedSurvival):
            named[f"stages.{name}.survival"] = [stage.survival.fitted_from]
    if hatchery := method.hatchery:
        named["hatchery"] = [hatchery.collects, hatchery.releases, *hatchery.relative_survival]
    for name, changes in method.scenarios.items():
        if changes:
            relative = (changes.hatchery or HatcheryChanges()).relative_survival
            named[f"scenarios.{name}"] = [
                *filter(None, [*changes.by_stage("survival"), *changes.by_stage("capacity")]),
                *relative,
            ]
    for place, names in named.items():
        for name in names or ():
            if name not in method.stages:
                yield f"{place} names an unknown stage '{name}'", suggest(name, method.stages)
    if SPAWNERS not in method.stages:
        yield f"there is no stage '{SPAWNERS}'", "Give that name to the one that criteria count."


def _loose_ends(stages: dict[str, StageConfig]) -> Problems:
    names, routes = list(stages), {name: _routes(name, stages) for name in stages}
    if SPAWNERS in stages and not stages[SPAWNERS].eggs:
        yield f"the stage '{SPAWNERS}' lays no eggs", "Give it 'eggs'."
    for place, name in enumerate(names):
        if not routes[name] and not stages[name].eggs and name != SPAWNERS:
            yield f"the last stage, '{name}', leads nowhere", "Give it 'eggs', or list it earlier."
        if place and not any(name in targets for targets in routes.values()):
            yield f"no fish reach the stage '{name}'", "Name it in an earlier stage's 'next'."
        for target in (other for other in names[: place + 1] if other in routes[name]):
            fix = "List the stages in order of life. To stay or return, see max_years and repeat."
            yield f"the stage '{name}' leads back to '{target}'", fix


def _stage_problems(stage: Stage, stages: dict[str, StageConfig], cycle: Cycle) -> Problems:
    given, what = stages[stage.name], f"the stage '{stage.name}'"
    lists = {
        setting: getattr(rate, "mean", rate)
        for setting in ("survival", "eggs", "repeat")
        if (rate := getattr(given, setting))
    }
    for shares in _routes(stage.name, stages).values():
        lists["next"] = max(lists.get("next", []), *_by_sex(shares), key=len)
    for setting, values in lists.items():
        if isinstance(values, list) and len(values) > stage.classes:
            has = counted(stage.classes, "age group")
            fix = "A list needs a value for each of the 'max_years' that its fish last spent."
            yield f"{what} has {len(values)} values under '{setting}', but {has}", fix
    if stage.routes:
        total = np.sum(list(stage.routes.values()), axis=0)
        if total.max() > 1 + _ROUNDING:
            sex, year = np.unravel_index(total.argmax(), total.shape)
            whose = f" for {('females', 'males')[sex]}" if (total[0] != total[1]).any() else ""
            when = f" in year {year + 1}" if stage.classes > 1 else ""
            problem = f"the shares that leave {what} add up to {total.max():g}{whose}{when}"
            yield problem, "They cannot exceed 1."
        elif total.min() < 1 - _ROUNDING and not stage.yearly:
            problem = f"the shares that leave {what} add up to only {total.min():g}"
            yield problem, "Make them add up to 1, and put losses in a 'survival'."
    if given.repeat and not stage.clock:
        fix = "They must come from one stage with 'max_years', by stages that take no time."
        yield f"the repeat spawners of {what} have no age class to rejoin", fix
    if given.ages:
        age = stage.entry_age
        if age is None:
            yield f"{what} has total 'ages', but fish enter it at several", "Use 'max_years'."
        elif isinstance(given.ages, dict) and min(given.ages) <= age:
            yield (
                f"fish enter {what} at age {age}, so cannot end it at {min(given.ages)}",
                "Correct its 'ages'.",
            )
    if isinstance(given.eggs, ResampledRate) and given.eggs.out_of:
        yield f"the eggs of {what} have 'out_of'", "Give a column of eggs for each female."
    if isinstance(given.survival, FittedSurvival):
        yield from _fit_problems(stage, given.survival.fitted_from, stages, cycle)


def _fit_problems(
    stage: Stage, earlier: str, stages: dict[str, StageConfig], cycle: Cycle
) -> Problems:
    """Check that the two counts are exactly the stage's entrants and its survivors."""
    what = f"the stage '{stage.name}' is fitted from '{earlier}'"
    for name in (earlier, stage.name):
        if not stages[name].observed:
            yield f"{what}, but '{name}' has no counts", "Give it 'observed'."
    first = stage is cycle.stages[0]
    feeders = [s for s in cycle.stages if (s.eggs if first else stage.name in s.routes)]
    if [s.name for s in feeders] != [earlier] or len(cycle[earlier].routes) > 1:
        yield f"{what}, whose fish are not just those that enter it", "Fit from the stage before."
    elif stage.yearly or cycle[earlier].yearly:
        yield f"{what}, but a stage with 'max_years' mixes broods", "State its survival instead."
    elif first:
        eggs = getattr(stages[earlier].eggs, "mean", stages[earlier].eggs)
        sexed = any((r[0] != r[1]).any() for s in cycle.stages for r in s.routes.values())
        if sexed or (isinstance(eggs, list) and len(eggs) > 1):
            fix = "It needs one fecundity, and the same shares for both sexes."
            yield f"{what}, whose counts do not tell their eggs", fix


def _timeless(cycle: Cycle) -> Problems:
    try:
        cycle.order()
    except CycleError:
        yield (
            "fish can go from egg to spawning in no time",
            "Give a stage years, ages or max_years.",
        )


def _change_problems(method: LifeCycle) -> Problems:
    stages, hatchery = method.each_stage(), method.hatchery
    names = list(stages)
    relative = [*hatchery.relative_survival] if hatchery else []
    for name, changes in method.scenarios.items():
        for stage in filter(None, changes.by_stage("capacity")) if changes else ():
            if not (stages[stage].capacity or isinstance(stages[stage].survival, FittedSurvival)):
                yield (
                    f"scenario '{name}' changes the capacity of '{stage}', which has none",
                    "Give it one.",
                )
        if changes and changes.hatchery:
            relative += changes.hatchery.relative_survival
            if not hatchery:
                fix = "Describe one in the analysis, with 'broodstock: 0' if it is not yet open."
                yield f"scenario '{name}' changes a hatchery, but there is none", fix
    if hatchery:
        if stages[hatchery.collects].eggs or stages[hatchery.collects].max_years:
            fix = "Add a stage for the returning adults, before they spawn, and collect there."
            yield f"the hatchery cannot take its broodstock from '{hatchery.collects}'", fix
        for stage in dict.fromkeys(relative):
            if names.index(stage) <= names.index(hatchery.releases):
                fix = f"They join the survivors of '{hatchery.releases}'; name a later stage."
                yield f"hatchery fish never meet the survival of '{stage}'", fix


def _tagging_problems(stages: dict[str, StageConfig], analyses: dict[str, Method]) -> Problems:
    tagging = {n: models for n, a in analyses.items() if (models := a.survival_models())}
    for name, stage in stages.items():
        if isinstance(tagged := stage.survival, TaggedSurvival):
            what = f"the survival of '{name}'"
            if tagged.analysis not in tagging:
                problem = f"{what} names '{tagged.analysis}', which is no cjs or barker analysis"
                yield problem, suggest(tagged.analysis, tagging)
            elif tagged.model not in (None, *(models := tagging[tagged.analysis])):
                yield (
                    f"{what} names an unknown model '{tagged.model}'",
                    f"Choose from {', '.join(models)}.",
                )
            if len(set(tagged.intervals)) < len(tagged.intervals):
                yield f"{what} lists an interval twice", "List each once."
