"""What the methods for counts alone offer, and their table."""

from salmonpva.base.parts import Part
from salmonpva.base.tables import Schema
from salmonpva.engine.model import Model
from salmonpva.models.family import Family

_HERE = "models.counts"
_TABLES = (
    Schema(
        "growth",
        "analysis population | mean process_variance observation_variance lower upper estimator "
        "basis counts start",
        "Count-based growth in logarithms. `lower` and `upper` are for `mean`.",
    ),
)

FAMILY = Family(
    Part(f"{_HERE}.settings"), Part(f"{_HERE}.plan"), _TABLES, (Part(f"{_HERE}.report"),)
)
RANDOM_WALK = Model(
    Part(f"{_HERE}.fit"),
    Part(f"{_HERE}.walk"),
    Part(f"{_HERE}.describe"),
    hindcast=Part(f"{_HERE}.fit"),
)
