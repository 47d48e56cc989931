"""Whether the latest counts meet a criterion already, whatever is projected."""

import numpy as np

from salmonpva.data.lines import brood_lines
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Criterion


def already_below(population: Population, criterion: Criterion) -> bool:
    if criterion.rule == "at_year":
        return False
    lines = brood_lines(population)
    counts = lines.counts(population.counts)
    fish = np.fmin(counts.natural, counts.total)
    # A blank year is passed over, for the count before it.
    size = max(lines.living(counts.years[-criterion.window :]).sum(), 1)
    known = fish[-2 * criterion.window :]
    recent = known[np.isfinite(known)][-size:]
    if counts.years.size < criterion.window or recent.size < size:
        return False
    level = recent.mean() if criterion.rule == "average" else recent.max()
    return bool(level < criterion.threshold)
