"""Every family of models. No other list names them."""

from salmonpva.base.lazy_module import LazyModule
from salmonpva.models.family import Definition

_FOLDERS = (
    "spawner_recruit",
    "counts",
    "life_cycle",
    "tagging",
)
FAMILIES = [LazyModule[Definition](f"models.{folder}.family").load().FAMILY for folder in _FOLDERS]
