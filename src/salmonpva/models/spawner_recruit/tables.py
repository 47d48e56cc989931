"""The tables of the spawner-recruit methods."""

from salmonpva.base.schema import Schema, figure
from salmonpva.engine.tables import CURVE, FIT, PERCENTILES

# The columns of a parameters table that carry drift, a trend and the present state.
_DRIFT = "drift_sd drift_rho state_year:int state_deviation state_drift return_sd trend state_trend"
DRIFT_COLUMNS = tuple(column.partition(":")[0] for column in _DRIFT.split())
# One file for each fitted analysis, so that it can be named as another's `parameters`.
DRAWS = Schema(
    "<analysis>",
    f"population:str rrs curve:str | a b sigma rho c lag {_DRIFT}",
    "The draws that were projected. `sigma` and `rho` are those that the first scenario used.",
    folder="draws",
)
PRODUCTIVITY_TABLE = Schema(
    "productivity",
    f"{FIT} | broods:int median_rs sd_rs density_slope density_p broods_replacing:int",
    "Recruits per spawner, and the regression of ln(R/S) on S with its two-sided p.",
)
FITS_TABLE = Schema(
    "fits",
    f"{CURVE} parameter:str | median lower upper at_bound",
    "Parameters. `at_bound` is the share of bootstrap fits at a bound, or of posterior draws in"
    " the top tenth of a uniform prior.",
)
MODELS_TABLE = Schema("models", f"{CURVE} criterion:str | value", "`waic` or `aicc`.")
ESCAPEMENT_GOALS_TABLE = Schema(
    "escapement_goals",
    f"{CURVE} percent_of_yield:int | lower upper",
    "The median fewest and most spawners that keep that much of the greatest yield.",
)
YIELD_PROFILES_TABLE = Schema(
    "yield_profiles",
    f"{CURVE} spawners | yield_70 yield_80 yield_90 overfishing_70 overfishing_80 overfishing_90",
    "The share of draws in which those spawners keep that much of the greatest yield, and in"
    " which they are too few to.",
)
HARVEST_TABLE = Schema(
    "harvest",
    f"{CURVE} scenario:str | mean_catch mean_rate p_no_catch sd_rate p_closed",
    "Yearly catch and realised rate. `p_no_catch` is the share of years with no catch at all,"
    " and `p_closed` the share whose target rate is 0.",
)
HARVEST_CELLS_TABLE = Schema(
    "harvest_cells",
    f"{CURVE} scenario:str seeding_class:int survival_class:int | share",
    "The share of years in each cell of a harvest matrix, counted from 1 as it is written.",
)
DISTRIBUTIONS_TABLE = Schema(
    "distributions",
    f"{CURVE} scenario:str quantity:str | {PERCENTILES}",
    "`spawners`, `catch`, `target_rate` and `realised_rate`, over all projected years.",
)
LEVERS_TABLE = Schema(
    "levers",
    f"{FIT} scenario:str criterion:str change:str | probability",
    "Risk at the last horizon with 25% more `survival` or `capacity`, with no `harvest`, and"
    " with no change (`none`), from about 8,000 paths a curve.",
)
DRIFT_TABLE = Schema(
    "drift",
    f"{FIT} brood_year:int | median lower upper relative p_below_usual",
    "Productivity through time. `relative` is its median ratio to the long-run level, and"
    " `p_below_usual` the chance that it is below that level.",
)
DIAGNOSTICS_TABLE = Schema(
    "diagnostics",
    f"{FIT} check:str | value poor:bool",
    "Checks of the dynamic model's fit. Each that is `poor` has a warning.",
)
DENSITY_BAND_TABLE = figure(
    "density_band", f"{FIT} spawners | log_rs lower upper", "The density test."
)
CURVES_TABLE = figure("curves", f"{CURVE} spawners | median lower upper", "Recruits on each curve.")
RESIDUALS_TABLE = figure(
    "residuals",
    f"{CURVE} brood_year:int | residual index? effect?",
    "Of ln R, and the covariate's part.",
)
COVARIATES_TABLE = figure(
    "covariates",
    "analysis:str population:str year:int | value index",
    "The covariate and its index.",
)
