"""What the methods for counts alone offer."""

from dataclasses import replace

from salmonpva.base.parts import Part
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.counts import tables
from salmonpva.models.family import Family

_HERE = "models.counts"

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    declared_in(tables),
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
