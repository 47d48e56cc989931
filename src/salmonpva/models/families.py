"""Every family of models. No other list names them."""

from salmonpva.base.parts import Part
from salmonpva.models.family import Definition

_FOLDERS = (
    "spawner_recruit",
    "counts",
    "life_cycle",
    "tagging",
)
FAMILIES = [Part[Definition](f"models.{folder}.family").load().FAMILY for folder in _FOLDERS]
