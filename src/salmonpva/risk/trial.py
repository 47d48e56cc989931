"""Project a scenario again under changed settings, on the same random numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.domain.analysis import Analysis, Fitted, Run, Scenario
from salmonpva.domain.harvest import FixedRate
from salmonpva.simulate.chance import BLOCK, Chance
from salmonpva.simulate.chunks import block_of, first_replicates, model_of
from salmonpva.simulate.criteria import met_by_year, paths_in


@dataclass(frozen=True)
class Trial:
    """One scenario and criterion, pooled over the curves, to be tried under changed settings."""

    fitted: Fitted
    analysis: Analysis
    runs: list[Run]
    scenario: Scenario
    criterion: str

    def risks(self, changes: Sequence[dict[str, Any]], paths: int | None = None) -> Floats:
        """At the last horizon, from every path or from about the first `paths`."""
        assessment, project = self.fitted.assessment, model_of(self.analysis)
        criterion, years = self.scenario.criteria[self.criterion], self.scenario.years
        sizes = [first_replicates(run, paths or run.paths) for run in self.runs]
        met = np.zeros((len(self.runs), len(changes)), dtype=np.int64)
        for number in range(math.ceil(max(sizes) / BLOCK)):
            chance = Chance(assessment.seed, assessment.population.name, number)
            for place, run in enumerate(self.runs):
                if block := block_of(run, chance, sizes[place]):
                    for trial, change in enumerate(changes):
                        settings = replace(self.scenario.settings, **change)
                        spawners = project(
                            run.inputs, settings, criterion.year or years, block
                        ).spawners
                        met[place, trial] += paths_in(met_by_year(criterion, spawners)[-1])
        return (met / np.array(sizes)[:, None]).mean(axis=0)

    def along(self, vary: str, values: Floats, paths: int | None = None) -> Floats:
        settings = [FixedRate(value) if vary == "harvest" else value for value in values.tolist()]
        return self.risks([{vary: setting} for setting in settings], paths)
