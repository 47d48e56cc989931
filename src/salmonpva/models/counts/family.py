"""Register the count-based methods with the engine."""

from dataclasses import replace

from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.counts import tables
from salmonpva.models.family import Family

_HERE = "models.counts"

FAMILY = Family(
    LazyModule(f"{_HERE}.settings"),
    LazyModule(f"{_HERE}.plan"),
    declared_in(tables),
    (LazyModule(f"{_HERE}.empirical.report"), LazyModule(f"{_HERE}.report")),
)
RANDOM_WALK = Model(
    fit=LazyModule(f"{_HERE}.fit"),
    project=LazyModule(f"{_HERE}.walk"),
    describe=LazyModule(f"{_HERE}.describe"),
    hindcast=LazyModule(f"{_HERE}.series"),
)
EMPIRICAL = replace(
    RANDOM_WALK,
    fit=LazyModule(f"{_HERE}.empirical.fit"),
    project=LazyModule(f"{_HERE}.empirical.project"),
)
