"""Warn of two populations that may be one, split by a misspelt name."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from salmonpva.base.names import nearest
from salmonpva.base.notes import Note
from salmonpva.data.population import Population

_NEAR = 0.88


def warn_of_twins(populations: list[Population]) -> list[Population]:
    """Warn where two similar names have the same digits and no counted year in common."""
    alike: dict[str, dict[str, set[int]]] = defaultdict(dict)
    for population in populations:
        counts = population.counts
        if years := set(counts.years[np.isfinite(np.fmax(counts.total, counts.natural))].tolist()):
            alike[re.sub(r"\D", "", population.name)][population.name] = years
    twins = {
        name: nearest(name, [n for n, other in group.items() if years.isdisjoint(other)], _NEAR)
        for group in alike.values()
        for name, years in group.items()
    }

    def warned(population: Population, twin: str) -> Population:
        message = (
            f"The name “{twin}” is close to this one, and has other years. If it is the same "
            "population, correct the spelling."
        )
        note = Note("warning", message, table="escapement")
        return replace(population, notes=(*population.notes, note))

    return [warned(p, twin) if (twin := twins.get(p.name)) else p for p in populations]
