"""The tables of the methods for counts alone."""

from salmonpva.base.schema import Schema

EMPIRICAL_TABLE = Schema(
    "empirical",
    "analysis:str population:str parameter:str | median lower upper basis:str",
    "The spawners of an ordinary year (`present`), the level that they return towards (`usual`),"
    " and the sd of each part of their logarithm, as projected.",
)
GROWTH_TABLE = Schema(
    "growth",
    "analysis:str population:str | mean process_variance observation_variance? lower? upper?"
    " estimator:str basis:str counts:int? start",
    "Count-based growth in logarithms. `lower` and `upper` are for `mean`.",
)
