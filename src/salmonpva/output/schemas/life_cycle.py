"""The tables of life-cycle analyses."""

from salmonpva.output.schema import Schema

_OWNER = "analysis population"

TABLES = (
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
    *(
        Schema(name, f"{_OWNER} {columns}", description, folder="figures")
        for name, columns, description in (
            ("stage_counts", "stage origin year | fish", "Each stage's observed counts."),
            ("stage_curves", "stage before | median lower upper", "Survivors on a fitted curve."),
            ("equivalent_curve_points", "scenario spawners | recruits", "The equivalent curve."),
        )
    ),
)
