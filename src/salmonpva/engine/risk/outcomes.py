"""The tables of one scenario: risk, and projected spawners."""

import operator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from salmonpva.base.tables import Tables
from salmonpva.engine.analysis import Run, Scenario
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.tally import Tally
from salmonpva.engine.risk.probability import CATEGORIES, CATEGORY_HORIZON, Risk, category

POOL = "all"


@dataclass(frozen=True)
class Outcome:
    """One scenario under one curve, or under several pooled with equal weight."""

    scenario: Scenario
    runs: list[Run]
    tallies: list[Tally]

    @property
    def labels(self) -> dict[str, Any]:
        pool = {"curve": POOL} if len(self.runs) > 1 else {}
        return self.runs[0].labels | pool | {"scenario": self.scenario.name}

    def histogram(self, kind: str, name: Any) -> Histogram:
        each: list[Histogram] = [getattr(tally, kind)[name] for tally in self.tallies]
        return reduce(operator.add, (found.weighted(1 / found.counts[0].sum()) for found in each))

    def mean(self, name: str) -> float:
        return float(np.mean([tally.mean(name) for tally in self.tallies]))


def tabulate_risk(outcome: Outcome, tables: Tables) -> None:
    runs, pairs = outcome.runs, list(zip(outcome.runs, outcome.tallies, strict=True))
    for name, criterion in outcome.scenario.criteria.items():
        labels = outcome.labels | {"criterion": name}
        by_year = np.mean([tally.by_year[name] / run.paths for run, tally in pairs], axis=0)
        lasting = criterion.rule != "at_year"
        if lasting:
            tables.add(
                "risk_by_year", **labels, horizon=np.arange(by_year.size) + 1, probability=by_year
            )
        half = np.flatnonzero(by_year >= 0.5)
        for place, horizon in enumerate(criterion.horizons(outcome.scenario.years)):
            risk = Risk(runs, [tally.by_draw[name][place] / run.replicates for run, tally in pairs])
            tables.add(
                "risk",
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
                draws=sum(run.draws for run in runs),
                paths=sum(run.paths for run in runs),
                threshold=criterion.threshold,
                rule=criterion.rule,
                window=criterion.window,
            )
        if risk.across_draws:
            limits, (values, weights) = np.array(list(CATEGORIES.values())), risk.across_draws
            share = np.bincount(np.searchsorted(limits + 1e-12, values), weights, limits.size)
            tables.add("risk_by_draw", **labels, horizon=horizon, risk_up_to=limits, share=share)


def tabulate_spawners(outcome: Outcome, tables: Tables) -> None:
    ahead = np.arange(outcome.scenario.years) + 1
    when = {"year": outcome.runs[0].last_year + ahead, "years_ahead": ahead}
    tables.add(
        "projections",
        **outcome.labels,
        **when,
        **outcome.histogram("yearly", "spawners").percentiles(),
    )
    examples = [tally.examples for tally in outcome.tallies if tally.examples is not None]
    for number in range(min(found.shape[1] for found in examples)):
        path = examples[number % len(examples)][:, number]
        tables.add(
            "paths",
            **outcome.labels,
            path=number + 1,
            year=when["year"],
            spawners=path.astype(float),
        )
