"""Resolve each scenario's settings against one population's record."""

import math
from dataclasses import astuple, dataclass, fields
from typing import Any

import numpy as np

from salmonpva.data.population import Losses, Population, generation
from salmonpva.data.runs import Runs
from salmonpva.engine.analysis import Scenario, Unsupported
from salmonpva.engine.context import Context, NoThreshold
from salmonpva.engine.steps import Steps, by_year, each_step, over, scheduled
from salmonpva.models.spawner_recruit.harvest import FixedRate, Planned, Recorded, Rule
from salmonpva.models.spawner_recruit.settings.common import ScenarioConfig, SpawnerRecruit
from salmonpva.models.spawner_recruit.settings.harvest import as_rule
from salmonpva.models.spawner_recruit.start import returns_of
from salmonpva.models.spawner_recruit.stock import ScenarioSettings

_SCHEDULED = {
    "harvest": as_rule,
    "other_mortality": as_rule,
    "hatchery_spawners": as_rule,
    "survival": float,
    "capacity": float,
}


def shares_by_age(stated: dict[int, float]) -> tuple[float, ...]:
    total = math.fsum(stated.values())
    return tuple(stated.get(age, 0.0) / total for age in range(max(stated) + 1))


@dataclass(frozen=True)
class ScenarioPlanner:
    analysis: SpawnerRecruit
    population: Population
    runs: Runs  # up to date
    each_rrs: tuple[float, ...]
    context: Context

    def settings(self, method: SpawnerRecruit) -> ScenarioSettings:
        def threshold(value: float | str) -> float:
            try:
                return self.context.threshold(value, method, self.population)
            except NoThreshold:  # an index's broods fail only below a number in its own units
                return 0

        settings: dict[str, Any] = {
            field.name: getattr(method, field.name)
            for field in fields(ScenarioSettings)
            if field.name in ScenarioConfig.model_fields
        } | {
            "ages": shares_by_age(method.ages) if isinstance(method.ages, dict) else method.ages,
            "failure_below": (
                threshold("crt") * method.failure_share_of_crt
                if method.failure_below is None
                else threshold(method.failure_below)
            ),
            "depensation_below": method.depensation_below and threshold(method.depensation_below),
        }
        plans = {"harvest": self.runs.harvest_plan, "other_mortality": self.runs.other_plan}
        last_year = self.runs.last_year
        for name, convert in _SCHEDULED.items():
            # Before a scenario's schedule its analysis's value holds, and before that the default.
            value: Any = convert(ScenarioConfig.model_fields[name].default)
            for layer in (getattr(self.analysis, name), settings[name]):
                value = scheduled(layer, value, last_year, convert)
            settings[name] = _planned(value, plans[name], last_year) if name in plans else value
        return ScenarioSettings(**settings)

    def mean_age(self, settings: ScenarioSettings) -> float:
        return generation(returns_of(self.runs).rows(settings.ages))

    def lacks_ages(self, method: SpawnerRecruit) -> bool:
        return isinstance(method.ages, str) and not len(returns_of(self.runs).samples)

    def scenario(self, name: str, method: SpawnerRecruit) -> Scenario:
        settings, runs, population = self.settings(method), self.runs, self.population
        if self.lacks_ages(method):
            raise Unsupported("there are no age data, and the analysis states no age shares")
        known = (np.isfinite(runs.effective_spawners(rrs)).any() for rrs in self.each_rrs)
        if settings.start == "recent" and not all(known):
            raise Unsupported("it starts from recent spawners, and none are known")
        # With no rows at all the rate is 0. With rows, a value that is unknown must not become 0.
        harvested = population.harvest.years.size > runs.harvest_plan.years.size
        lost = population.other_mortality.years.size > runs.other_plan.years.size
        for what, setting, record, has_rows in (
            ("rate of harvest", settings.harvest, runs.harvest_record, harvested),
            ("rate of other mortality", settings.other_mortality, runs.other_record, lost),
            ("count of hatchery spawners", settings.hatchery_spawners, runs.hatchery_record, True),
        ):
            for rule in each_step(setting) if has_rows else ():
                if isinstance(rule, Recorded) and not rule.chosen(record).years.size:
                    raise Unsupported(f"no {what} is known for the years that '{name}' draws from")
        ages = returns_of(runs).rows(settings.ages)
        living = runs.lines.under(np.flatnonzero(ages.any(axis=0))).after(runs.last_year)
        criteria = self.context.criteria(method, population, generation(ages), living)
        return Scenario(name, method.years, criteria, settings)


def _planned(setting: Rule | Steps[Rule], plan: Losses, last_year: int) -> Rule | Steps[Rule]:
    """Use the table's rows for future years in place of rates resampled from past years."""
    if not plan.years.size:
        return setting
    rules = by_year(setting, int(plan.years[-1]) - last_year + 1)
    for year, rate, fish, *by_age in zip(*(x.tolist() for x in astuple(plan)), strict=True):
        if rules[year - last_year - 1] in (Recorded("recent"), Recorded()) and not math.isnan(rate):
            planned = Planned(rate, fish, *map(tuple, by_age))
            rules[year - last_year - 1] = planned if fish or planned.age_rates else FixedRate(rate)
    steps = dict(setting.steps if isinstance(setting, Steps) else ())
    steps = {year: rule for year, rule in steps.items() if year > last_year}
    return over(rules[0], steps | dict(enumerate(rules, last_year + 1)), last_year)
