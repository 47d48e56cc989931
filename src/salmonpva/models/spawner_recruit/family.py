"""What the spawner-recruit methods offer, and their tables."""

from salmonpva.base.parts import Part
from salmonpva.base.tables import Schema, figure
from salmonpva.engine.model import Model
from salmonpva.engine.tables import PERCENTILES, RUN
from salmonpva.models.family import Family
from salmonpva.models.spawner_recruit.curves import CURVES

_HERE = "models.spawner_recruit"
# The columns of a parameters table that carry drift, a trend and the present state.
DRIFT_COLUMNS = (
    "drift_sd",
    "drift_rho",
    "state_year",
    "state_deviation",
    "state_drift",
    "return_sd",
    "trend",
    "state_trend",
)

# One file for each fitted analysis, so that it can be named as another's `parameters`.
DRAWS = Schema(
    "<analysis>",
    "population rrs curve | a b sigma rho c lag " + " ".join(DRIFT_COLUMNS),
    "The draws that were projected. `sigma` and `rho` are those that the first scenario used.",
    folder="draws",
)
_TABLES = (
    Schema(
        "broods",
        "analysis population rrs brood_year | spawners recruits used note coverage",
        "Effective spawners and their recruits. `note` says why a brood is not used, and `coverage`"
        " is the share of its ages whose return is known.",
    ),
    Schema(
        "productivity",
        "analysis population rrs | broods median_rs sd_rs density_slope density_p broods_replacing",
        "Recruits per spawner, and the regression of ln(R/S) on S with its two-sided p.",
    ),
    Schema(
        "fits",
        f"{RUN} parameter | median lower upper at_bound",
        "Parameters. `at_bound` is the share of bootstrap fits at a bound, or of posterior draws "
        "in the top tenth of a uniform prior.",
    ),
    Schema("models", f"{RUN} criterion | value", "`waic` or `aicc`."),
    Schema(
        "benchmarks",
        f"{RUN} benchmark | median lower upper share_none",
        "[Benchmarks](status.md#benchmarks), over the draws that have one. `share_none` is the"
        " share that have none.",
    ),
    Schema(
        "escapement_goals",
        f"{RUN} percent_of_yield | lower upper",
        "The median fewest and most spawners that keep that much of the greatest yield.",
    ),
    Schema(
        "yield_profiles",
        f"{RUN} spawners | yield_70 yield_80 yield_90 overfishing_70 overfishing_80 overfishing_90",
        "The share of draws in which those spawners keep that much of the greatest yield, and in"
        " which they are too few to.",
    ),
    Schema(
        "harvest",
        f"{RUN} scenario | mean_catch mean_rate p_no_catch sd_rate p_closed",
        "Yearly catch and realised rate. `p_no_catch` is the share of years with no catch at all,"
        " and `p_closed` the share whose target rate is 0.",
    ),
    Schema(
        "harvest_cells",
        f"{RUN} scenario seeding_class survival_class | share",
        "The share of years in each cell of a harvest matrix, counted from 1 as it is written.",
    ),
    Schema(
        "distributions",
        f"{RUN} scenario quantity | {PERCENTILES}",
        "`spawners`, `catch`, `target_rate` and `realised_rate`, over all projected years.",
    ),
    Schema(
        "levers",
        "analysis population rrs scenario criterion change | probability",
        "Risk at the last horizon with 25% more `survival` or `capacity`, with no `harvest`, and "
        "with no change (`none`), from about 8,000 paths a curve.",
    ),
    Schema(
        "drift",
        "analysis population rrs brood_year | median lower upper relative p_below_usual",
        "Productivity through time. `relative` is its median ratio to the long-run level, and "
        "`p_below_usual` the chance that it is below that level.",
    ),
    Schema(
        "diagnostics",
        "analysis population rrs check | value poor",
        "Checks of the dynamic model's fit. Each that is `poor` has a warning.",
    ),
    figure(
        "density_band", "analysis population rrs spawners | log_rs lower upper", "The density test."
    ),
    figure("curves", f"{RUN} spawners | median lower upper", "Recruits on each curve."),
    figure(
        "residuals",
        f"{RUN} brood_year | residual index effect",
        "Of ln R, and the covariate's part.",
    ),
    figure("covariates", "analysis population year | value index", "The covariate and its index."),
)
_SECTIONS = ("broods", "curves", "covariate", "drift", "goals", "projection", "harvest", "levers")

FAMILY = Family(
    Part(f"{_HERE}.settings.methods"),
    Part(f"{_HERE}.plan"),
    _TABLES,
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
