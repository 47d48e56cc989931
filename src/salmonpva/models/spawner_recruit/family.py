"""Register the spawner-recruit family, and name the module for each step of its models."""

from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.family import Family
from salmonpva.models.spawner_recruit import tables
from salmonpva.models.spawner_recruit.curves import CURVES

_HERE = "models.spawner_recruit"
_SECTIONS = ("broods", "curves", "covariate", "drift", "goals", "projection", "harvest", "levers")

FAMILY = Family(
    LazyModule(f"{_HERE}.settings.methods"),
    LazyModule(f"{_HERE}.plan"),
    declared_in(tables),
    tuple(LazyModule(f"{_HERE}.report.{section}") for section in _SECTIONS),
)


def model(estimator: str) -> Model:
    """Methods differ only in their estimator and their defaults."""
    return Model(
        fit=LazyModule(f"{_HERE}.fit.{estimator}"),
        project=LazyModule(f"{_HERE}.project"),
        describe=LazyModule(f"{_HERE}.describe"),
        prepare=LazyModule(f"{_HERE}.broods"),
        outcomes=LazyModule(f"{_HERE}.outcomes"),
        hindcast=LazyModule(f"{_HERE}.hindcast"),
        adjustable=True,
        maps_viability=True,
        curve_titles={key: curve.title for key, curve in CURVES.items()},
    )
