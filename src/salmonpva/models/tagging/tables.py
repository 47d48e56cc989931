"""The tables of the analyses of tagged fish."""

from salmonpva.base.schema import Schema

MARKS_TABLE = Schema(
    "marks",
    "analysis:str model:str parameter:str occasion:int | estimate se lower upper minus_2_log_l?"
    " aicc? note:str?",
    "Estimates from tagged fish. Survival runs from `occasion` to the next, and capture is at"
    " it; it is empty for a constant. `estimate` is empty where `note` is `not identifiable`.",
)
MARK_MODELS_TABLE = Schema(
    "mark_models",
    "analysis:str model:str | parameters:int minus_2_log_l aicc delta_aicc weight",
    "The models compared. `parameters` counts those that can be told apart.",
)
MARK_COUNTS_TABLE = Schema(
    "mark_counts",
    "analysis:str occasion:int | new:int recaptured:int lost:int? resighted:int? found_dead:int?",
    "Fish caught at each occasion, and seen or found in the interval after it.",
)
