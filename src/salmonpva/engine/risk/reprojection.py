"""Project a scenario again under changed settings, on the same random numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.analysis import Analysis, Criterion, Fitted, Scenario, Target
from salmonpva.engine.paths.chunks import block_of, first_replicates, model_of
from salmonpva.engine.paths.criteria import met_by_year, paths_in
from salmonpva.engine.paths.random_streams import BLOCK, RandomStreams


@dataclass(frozen=True)
class Reprojection:
    """One scenario, pooled over the curves, to be tried under changed settings."""

    fitted: Fitted
    analysis: Analysis
    rrs: float | None
    scenario: Scenario

    def risks(
        self, criteria: Sequence[str], changes: Sequence[dict[str, Any]], paths: int | None = None
    ) -> Floats:
        """Return last-horizon risks as criteria × changes, from all paths or about `paths`."""
        asked = [self.scenario.criteria[name] for name in criteria]
        years = max(criterion.year or self.scenario.years for criterion in asked)
        each = [self.scenario.settings.varied(**change) for change in changes]
        return self.by_year(asked, each, [years], paths)[:, :, 0]

    def by_year(
        self,
        criteria: Sequence[Criterion],
        settings: Sequence[Any],
        horizons: Sequence[int],
        paths: int | None,
    ) -> Floats:
        """Return risks as criteria × settings × horizons. Risk is flat after a criterion ends."""
        assessment, project = self.fitted.assessment, model_of(self.analysis)
        ensembles = self.fitted.ensembles_of(self.analysis, self.rrs).values()
        sizes = [first_replicates(ensemble, paths or ensemble.paths) for ensemble in ensembles]
        met = np.zeros(
            (len(ensembles), len(criteria), len(settings), len(horizons)), dtype=np.int64
        )
        rows = [np.minimum(horizons, each.year or max(horizons)) - 1 for each in criteria]
        for number in range(math.ceil(max(sizes) / BLOCK)):
            streams = RandomStreams(assessment.seed, assessment.population.name, number)
            for place, ensemble in enumerate(ensembles):
                if block := block_of(ensemble, streams, sizes[place]):
                    for column, each in enumerate(settings):
                        spawners = project(ensemble.inputs, each, max(horizons), block).spawners
                        met[place, :, column] += [
                            paths_in(met_by_year(criterion, spawners)[years])
                            for criterion, years in zip(criteria, rows, strict=True)
                        ]
        return (met / np.array(sizes)[:, None, None, None]).mean(axis=0)

    def along(self, target: Target, values: Floats, paths: int | None = None) -> Floats:
        changes = [
            {str(target.vary): {target.stage: value} if target.stage else value}
            for value in values.tolist()
        ]
        return self.risks([target.criterion], changes, paths)[0]
