"""What the analyses of tagged fish offer."""

from salmonpva.base.parts import Part
from salmonpva.base.schema import declared_in
from salmonpva.models.family import Family
from salmonpva.models.tagging import tables

_HERE = "models.tagging"

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    declared_in(tables),
    index_sections=(Part(f"{_HERE}.report"),),
)
