"""Harvest by age: how much of each projected run a rate acts on.

A rate is that of the most fished age, and each other age takes a share of it, its selectivity.
"""

from collections.abc import Callable

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.data.aged_harvest import Selectivity
from salmonpva.data.population import Series
from salmonpva.engine.paths.chance import Block
from salmonpva.engine.steps import Steps, by_year
from salmonpva.models.spawner_recruit.harvest import Planned, Recorded, Rule
from salmonpva.models.spawner_recruit.maturing import Returning


def selectivities(
    setting: Rule | Steps[Rule], record: Series, past: Selectivity, years: int, block: Block
) -> Callable[[int], Floats]:
    """A function that gives a projected year's, as ages × paths."""
    rules = by_year(setting, years)
    drawn = {}
    for rule in (rule for rule in dict.fromkeys(rules) if isinstance(rule, Recorded)):
        if (chosen := rule.chosen(record).years).size:
            # These are the picks that draw the rates, so a rate and its ages are of one year.
            picks = block.pick("harvest", years, chosen.size)
            drawn[rule] = at_years(past.years, past.by_age, chosen).T, picks

    def in_year(year: int) -> Floats:
        rule = rules[year]
        if isinstance(rule, Planned):  # it knows its own ages, and gives a rate on the whole run
            return np.ones((past.recent.size, 1))
        if isinstance(rule, Recorded) and rule in drawn:
            by_age, picks = drawn[rule]
            return by_age[:, picks[year]]
        return past.recent[:, None]

    return in_year


def age_shares(each_age: list[Returning], recruits: Floats, now: slice) -> Floats:
    """Of these years' runs: years × ages × paths."""
    fish = np.stack([returning(recruits, now, None) for returning in each_age], axis=1)
    return fish / (fish.sum(axis=1, keepdims=True) + 1e-30)
