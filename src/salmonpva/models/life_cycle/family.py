"""Register the life-cycle model with the engine."""

from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.family import Family
from salmonpva.models.life_cycle import tables

_HERE = "models.life_cycle"

FAMILY = Family(
    LazyModule(f"{_HERE}.settings"),
    LazyModule(f"{_HERE}.plan"),
    declared_in(tables),
    tuple(
        LazyModule(f"{_HERE}.report.{section}") for section in ("cycle", "abundance", "sensitivity")
    ),
)
MODEL = Model(
    fit=LazyModule(f"{_HERE}.fit"),
    project=LazyModule(f"{_HERE}.project"),
    describe=LazyModule(f"{_HERE}.describe"),
    outcomes=LazyModule(f"{_HERE}.outcomes"),
    adjustable=True,
)
