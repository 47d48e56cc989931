"""What the methods for counts alone offer, and their tables."""

from dataclasses import replace

from salmonpva.base.parts import Part
from salmonpva.base.tables import Schema
from salmonpva.engine.model import Model
from salmonpva.models.family import Family

_HERE = "models.counts"
_TABLES = (
    Schema(
        "empirical",
        "analysis population parameter | median lower upper basis",
        "The spawners of an ordinary year (`present`), the level that they return towards"
        " (`usual`), and the sd of each part of their logarithm, as projected.",
    ),
    Schema(
        "growth",
        "analysis population | mean process_variance observation_variance lower upper estimator "
        "basis counts start",
        "Count-based growth in logarithms. `lower` and `upper` are for `mean`.",
    ),
)

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    _TABLES,
    (Part(f"{_HERE}.empirical.report"), Part(f"{_HERE}.report")),
)
RANDOM_WALK = Model(
    fit=Part(f"{_HERE}.fit"),
    project=Part(f"{_HERE}.walk"),
    describe=Part(f"{_HERE}.describe"),
    hindcast=Part(f"{_HERE}.series"),
)
EMPIRICAL = replace(
    RANDOM_WALK, fit=Part(f"{_HERE}.empirical.fit"), project=Part(f"{_HERE}.empirical.project")
)
