"""Turn the simulations' tallies into `risk.csv` and the tables of projected spawners."""

import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import chain, product
from typing import Any

import numpy as np

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Ensemble, Fitted, Scenario
from salmonpva.engine.paths.chunks import Tallies
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.tally import Tally, add_by_key
from salmonpva.engine.risk.probability import CATEGORIES, CATEGORY_HORIZON, Risk, category
from salmonpva.engine.risk.settings import tabulate_settings
from salmonpva.engine.tables import (
    PATHS_TABLE,
    PROJECTIONS_TABLE,
    RISK_BY_DRAW_TABLE,
    RISK_BY_YEAR_TABLE,
    RISK_TABLE,
)

POOL = "all"


@dataclass(frozen=True)
class Outcome:
    """One scenario under one curve, or under several pooled with equal weight."""

    scenario: Scenario
    ensembles: list[Ensemble]
    tallies: list[Tally]

    @property
    def labels(self) -> dict[str, Any]:
        pool = {"curve": POOL} if len(self.ensembles) > 1 else {}
        return self.ensembles[0].labels | pool | {"scenario": self.scenario.name}

    def histogram(self, kind: str, name: Any) -> Histogram:
        each: list[Histogram] = [getattr(tally, kind)[name] for tally in self.tallies]
        return reduce(operator.add, (found.weighted(1 / found.counts[0].sum()) for found in each))

    def mean(self, name: str) -> float:
        return float(np.mean([tally.mean(name) for tally in self.tallies]))


def tabulate_outcomes(fitted: Fitted, chunks: Iterable[Tallies]) -> ResultTables:
    """Add up a population's chunks of simulations, and tabulate each analysis and scenario."""
    tallies, tables = Tallies(), ResultTables()
    add_by_key(tallies, chain.from_iterable(map(dict.items, chunks)))  # holds one chunk at a time
    for analysis in (each for each in fitted.assessment.analyses if each.scenarios):
        tabulate_settings(analysis, fitted, tables)
        outcomes = list(_outcomes(analysis, fitted, tallies))
        for outcome in outcomes:
            _tabulate_risk(outcome, tables)
            _tabulate_spawners(outcome, tables)
        if analysis.model.outcomes:
            analysis.model.outcomes.load().tabulate(analysis, fitted, outcomes, tables)
    return tables


def _outcomes(analysis: Analysis, fitted: Fitted, tallies: Tallies) -> Iterator[Outcome]:
    for rrs in analysis.rrs:
        places = list(fitted.ensembles_of(analysis, rrs))
        groups = [[place] for place in places] + ([places] if len(places) > 1 else [])
        for scenario, group in product(analysis.scenarios, groups):
            ensembles = [fitted.ensembles[place] for place in group]
            yield Outcome(scenario, ensembles, [tallies[place, scenario.name] for place in group])


def _tabulate_risk(outcome: Outcome, tables: ResultTables) -> None:
    ensembles, pairs = outcome.ensembles, list(zip(outcome.ensembles, outcome.tallies, strict=True))
    for name, criterion in outcome.scenario.criteria.items():
        labels = outcome.labels | {"criterion": name}
        by_year = np.mean(
            [tally.by_year[name] / ensemble.paths for ensemble, tally in pairs], axis=0
        )
        lasting = criterion.rule != "at_year"
        if lasting:
            tables.add(
                RISK_BY_YEAR_TABLE,
                **labels,
                horizon=np.arange(by_year.size) + 1,
                probability=by_year,
            )
        half = np.flatnonzero(by_year >= 0.5)
        for place, horizon in enumerate(criterion.horizons(outcome.scenario.years)):
            risk = Risk(
                ensembles,
                [tally.by_draw[name][place] / ensemble.replicates for ensemble, tally in pairs],
            )
            tables.add(
                RISK_TABLE,
                **labels,
                horizon=horizon,
                probability=risk.probability,
                mc_se=risk.error,
                **risk.spread(),
                category=category(risk.probability)
                if criterion.extinction and horizon == CATEGORY_HORIZON
                else None,
                median_year=half[0] + 1 if lasting and half.size else None,
                probability_log_prior=risk.under_other_prior(),
                draws=sum(ensemble.draws for ensemble in ensembles),
                paths=sum(ensemble.paths for ensemble in ensembles),
                threshold=criterion.threshold,
                rule=criterion.rule,
                window=criterion.window,
            )
        if risk.across_draws:
            limits, (values, weights) = np.array(list(CATEGORIES.values())), risk.across_draws
            share = np.bincount(np.searchsorted(limits + 1e-12, values), weights, limits.size)
            tables.add(
                RISK_BY_DRAW_TABLE, **labels, horizon=horizon, risk_up_to=limits, share=share
            )


def _tabulate_spawners(outcome: Outcome, tables: ResultTables) -> None:
    ahead = np.arange(outcome.scenario.years) + 1
    when = {"year": outcome.ensembles[0].last_year + ahead, "years_ahead": ahead}
    tables.add(
        PROJECTIONS_TABLE,
        **outcome.labels,
        **when,
        **outcome.histogram("yearly", "spawners").percentiles(),
    )
    examples = [tally.examples for tally in outcome.tallies if tally.examples is not None]
    for number in range(min(found.shape[1] for found in examples)):
        path = examples[number % len(examples)][:, number]
        tables.add(
            PATHS_TABLE,
            **outcome.labels,
            path=number + 1,
            year=when["year"],
            spawners=path.astype(float),
        )
