"""Harvest by age: how much of each projected run a rate acts on.

A rate is that of the most fished age, and each other age takes a share of it, its selectivity.
"""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.steps import by_year
from salmonpva.models.spawner_recruit.harvest import Planned, Recorded
from salmonpva.models.spawner_recruit.stock import FittedStock, ScenarioSettings


class HarvestByAge:
    def __init__(
        self, stock: FittedStock, settings: ScenarioSettings, years: int, block: Block
    ) -> None:
        assert stock.selectivity
        self.past, self.rules, self.drawn = stock.selectivity, by_year(settings.harvest, years), {}
        for rule in set(self.rules):
            if isinstance(rule, Recorded) and (chosen := rule.chosen(stock.harvest).years).size:
                # These are the picks that draw the rates, so a rate and its ages are of one year.
                picks = block.pick("harvest", years, chosen.size)
                self.drawn[rule] = at_years(self.past.years, self.past.by_age, chosen).T, picks

    def _selectivity(self, year: int) -> Floats:
        rule = self.rules[year]
        if isinstance(rule, Planned):  # it knows its own ages, and gives a rate on the whole run
            return np.ones((self.past.recent.size, 1))
        if isinstance(rule, Recorded) and rule in self.drawn:
            by_age, picks = self.drawn[rule]
            return by_age[:, picks[year]]
        return self.past.recent[:, None]

    def exposed(self, age_shares: Floats, now: slice) -> Floats:
        """The share of each of these years' runs that a rate acts on, as years × paths."""
        years = enumerate(age_shares, now.start)
        return np.array([(own * self._selectivity(t)[: len(own)]).sum(axis=0) for t, own in years])
