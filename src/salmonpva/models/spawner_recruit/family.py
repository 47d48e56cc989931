"""What the spawner-recruit methods offer."""

from salmonpva.base.parts import Part
from salmonpva.base.schema import declared_in
from salmonpva.engine.model import Model
from salmonpva.models.family import Family
from salmonpva.models.spawner_recruit import tables
from salmonpva.models.spawner_recruit.curves import CURVES

_HERE = "models.spawner_recruit"
_SECTIONS = ("broods", "curves", "covariate", "drift", "goals", "projection", "harvest", "levers")

FAMILY = Family(
    Part(f"{_HERE}.settings.methods"),
    Part(f"{_HERE}.plan"),
    declared_in(tables),
    tuple(Part(f"{_HERE}.report.{section}") for section in _SECTIONS),
)


def model(estimator: str) -> Model:
    """Methods differ only in their estimator and their defaults."""
    return Model(
        fit=Part(f"{_HERE}.fit.{estimator}"),
        project=Part(f"{_HERE}.project"),
        describe=Part(f"{_HERE}.describe"),
        prepare=Part(f"{_HERE}.broods"),
        outcomes=Part(f"{_HERE}.outcomes"),
        hindcast=Part(f"{_HERE}.hindcast"),
        adjustable=True,
        maps_viability=True,
        curve_titles={key: curve.title for key, curve in CURVES.items()},
    )
