"""What the analyses of tagged fish offer, and their tables."""

from salmonpva.base.parts import Part
from salmonpva.base.tables import Schema
from salmonpva.models.family import Family

_HERE = "models.tagging"
_TABLES = (
    Schema(
        "marks",
        "analysis model parameter occasion | estimate se lower upper minus_2_log_l aicc note",
        "Estimates from tagged fish. Survival runs from `occasion` to the next, and capture is at "
        "it; it is empty for a constant. `estimate` is empty where `note` is `not identifiable`.",
    ),
    Schema(
        "mark_models",
        "analysis model | parameters minus_2_log_l aicc delta_aicc weight",
        "The models compared. `parameters` counts those that can be told apart.",
    ),
    Schema(
        "mark_counts",
        "analysis occasion | new recaptured lost resighted found_dead",
        "Fish caught at each occasion, and seen or found in the interval after it.",
    ),
)

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    _TABLES,
    index_sections=(Part(f"{_HERE}.report"),),
)
