"""Register the analyses of tagged fish with the engine."""

from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import declared_in
from salmonpva.models.family import Family
from salmonpva.models.tagging import tables

_HERE = "models.tagging"

FAMILY = Family(
    LazyModule(f"{_HERE}.settings"),
    LazyModule(f"{_HERE}.plan"),
    declared_in(tables),
    index_sections=(LazyModule(f"{_HERE}.report"),),
)
