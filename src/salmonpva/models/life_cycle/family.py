"""What the life cycle offers."""

from salmonpva.base.parts import Part
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.family import Family
from salmonpva.models.life_cycle import tables

_HERE = "models.life_cycle"

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    declared_in(tables),
    tuple(Part(f"{_HERE}.report.{section}") for section in ("cycle", "abundance", "sensitivity")),
)
MODEL = Model(
    fit=Part(f"{_HERE}.fit"),
    project=Part(f"{_HERE}.project"),
    describe=Part(f"{_HERE}.describe"),
    outcomes=Part(f"{_HERE}.outcomes"),
    adjustable=True,
)
