"""The tables of the life-cycle model."""

from salmonpva.base.schema import Schema, figure
from salmonpva.engine.tables import PERCENTILES

LIFE_CYCLE_TABLE = Schema(
    "life_cycle",
    "analysis:str population:str scenario:str stage:str origin:str year:int | deterministic"
    f" {PERCENTILES} years_ahead:int",
    "The fish that come through each stage. `origin` is `natural`, and with a hatchery also"
    " `hatchery` and `all`. `deterministic` is the model without noise.",
)
SENSITIVITY_TABLE = Schema(
    "sensitivity",
    "analysis:str population:str parameter:str | index scenario:str stage:str rate:str years:str",
    "The relative change in natural spawners for a relative change in each parameter, in the"
    " first scenario and without noise.",
)
EQUIVALENT_CURVE_TABLE = Schema(
    "equivalent_curve",
    "analysis:str population:str scenario:str | productivity capacity equilibrium",
    "The spawner-to-spawner curve that the stages amount to, without noise or hatchery.",
)
STAGE_FITS_TABLE = Schema(
    "stage_fits",
    "analysis:str population:str stage:str parameter:str | median lower upper",
    "A fitted curve's `productivity` (for each fish of the earlier stage), `capacity` and"
    " `sigma`, or a `survival` from tagged fish.",
)
STAGE_COUNTS_TABLE = figure(
    "stage_counts",
    "analysis:str population:str stage:str origin:str year:int | fish",
    "Each stage's observed counts.",
)
STAGE_CURVES_TABLE = figure(
    "stage_curves",
    "analysis:str population:str stage:str before | median lower upper",
    "Survivors on a fitted curve.",
)
EQUIVALENT_CURVE_POINTS_TABLE = figure(
    "equivalent_curve_points",
    "analysis:str population:str scenario:str spawners | recruits",
    "The equivalent curve.",
)
