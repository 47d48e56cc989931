import numpy as np
from salmonpva.models.toy.family import TOY_TABLE

from salmonpva.engine.analysis import Ensemble
from salmonpva.engine.paths.tally import Paths


def fit(history, analysis, shared, tables):
    start = history.runs.counts.natural[-1]
    tables.add(TOY_TABLE, analysis=analysis.name, start=start)
    return [Ensemble(analysis.name, None, "toy", draws=1, replicates=analysis.paths, inputs=start)]


def project(start, decline, years, block):
    path = start * (1 - decline) ** np.arange(1, years + 1)
    return Paths(np.outer(path, np.ones(block.width)).astype(np.float32))


def of_analysis(analysis, runs):
    return {}


def of_scenario(decline, start):
    return {"Decline": f"{decline:.0%} a year"}
