"""Project a scenario again under changed settings, on the same random numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.analysis import Analysis, Fitted, Scenario, Target
from salmonpva.engine.paths.chance import BLOCK, Chance
from salmonpva.engine.paths.chunks import block_of, first_replicates, model_of
from salmonpva.engine.paths.criteria import met_by_year, paths_in


@dataclass(frozen=True)
class Trial:
    """One scenario, pooled over the curves, to be tried under changed settings."""

    fitted: Fitted
    analysis: Analysis
    rrs: float | None
    scenario: Scenario

    def risks(
        self, criteria: Sequence[str], changes: Sequence[dict[str, Any]], paths: int | None = None
    ) -> Floats:
        """Criteria × changes, at the last horizon, from every path or about the first `paths`."""
        assessment, project = self.fitted.assessment, model_of(self.analysis)
        runs = self.fitted.runs_of(self.analysis, self.rrs).values()
        asked = [self.scenario.criteria[name] for name in criteria]
        years = max(criterion.year or self.scenario.years for criterion in asked)
        sizes = [first_replicates(run, paths or run.paths) for run in runs]
        met = np.zeros((len(runs), len(asked), len(changes)), dtype=np.int64)
        for number in range(math.ceil(max(sizes) / BLOCK)):
            chance = Chance(assessment.seed, assessment.population.name, number)
            for place, run in enumerate(runs):
                if block := block_of(run, chance, sizes[place]):
                    for trial, change in enumerate(changes):
                        settings = self.scenario.settings.varied(**change)
                        spawners = project(run.inputs, settings, years, block).spawners
                        met[place, :, trial] += [
                            paths_in(met_by_year(criterion, spawners)[-1]) for criterion in asked
                        ]
        return (met / np.array(sizes)[:, None, None]).mean(axis=0)

    def along(self, target: Target, values: Floats, paths: int | None = None) -> Floats:
        changes = [
            {str(target.vary): {target.stage: value} if target.stage else value}
            for value in values.tolist()
        ]
        return self.risks([target.criterion], changes, paths)[0]
