"""What the life cycle offers, and its tables."""

from salmonpva.base.parts import Part
from salmonpva.base.tables import Schema, figure
from salmonpva.engine.model import Model
from salmonpva.models.family import Family

_HERE = "models.life_cycle"
_OWNER = "analysis population"

_TABLES = (
    Schema(
        "life_cycle",
        f"{_OWNER} scenario stage origin year | deterministic q05 q25 q50 q75 q95 years_ahead",
        "The fish that come through each stage. `origin` is `natural`, and with a hatchery also "
        "`hatchery` and `all`. `deterministic` is the model without noise.",
    ),
    Schema(
        "sensitivity",
        f"{_OWNER} parameter | index scenario stage rate years",
        "The relative change in natural spawners for a relative change in each parameter, in the "
        "first scenario and without noise.",
    ),
    Schema(
        "equivalent_curve",
        f"{_OWNER} scenario | productivity capacity equilibrium",
        "The spawner-to-spawner curve that the stages amount to, without noise or hatchery.",
    ),
    Schema(
        "stage_fits",
        f"{_OWNER} stage parameter | median lower upper",
        "A fitted curve's `productivity` (for each fish of the earlier stage), `capacity` and "
        "`sigma`, or a `survival` from tagged fish.",
    ),
    figure("stage_counts", f"{_OWNER} stage origin year | fish", "Each stage's observed counts."),
    figure(
        "stage_curves",
        f"{_OWNER} stage before | median lower upper",
        "Survivors on a fitted curve.",
    ),
    figure(
        "equivalent_curve_points", f"{_OWNER} scenario spawners | recruits", "The equivalent curve."
    ),
)

FAMILY = Family(
    Part(f"{_HERE}.settings"),
    Part(f"{_HERE}.plan"),
    _TABLES,
    tuple(Part(f"{_HERE}.report.{section}") for section in ("cycle", "abundance", "sensitivity")),
)
MODEL = Model(
    fit=Part(f"{_HERE}.fit"),
    project=Part(f"{_HERE}.project"),
    describe=Part(f"{_HERE}.describe"),
    outcomes=Part(f"{_HERE}.outcomes"),
    adjustable=True,
)
