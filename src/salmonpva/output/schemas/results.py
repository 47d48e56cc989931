"""The tables that users work with."""

from salmonpva.output.schema import Schema

_RUN = "analysis population rrs curve"
_PERCENTILES = "q05 q25 q50 q75 q95"

TABLES = (
    Schema(
        "runs",
        "population year | natural hatchery total fraction_natural broodstock harvest_rate "
        "other_mortality_rate run",
        "Each return year's spawners, rates of loss, and natural run.",
    ),
    Schema(
        "broods",
        "analysis population rrs brood_year | spawners recruits used note",
        "Effective spawners and their recruits. `note` says why a brood is not used.",
    ),
    Schema(
        "productivity",
        "analysis population rrs | broods median_rs sd_rs density_slope density_p broods_replacing",
        "Recruits per spawner, and the regression of ln(R/S) on S with its two-sided p.",
    ),
    Schema(
        "trends",
        "population | first_year last_year percent_change lower upper p_decline basis"
        " effective_draws",
        "The yearly change in spawners. `basis` is `natural`, or `total` for want of it.",
    ),
    Schema(
        "fits",
        f"{_RUN} parameter | median lower upper at_bound",
        "Parameters. `at_bound` is the share of bootstrap fits at a bound, or of posterior draws "
        "in the top tenth of a uniform prior.",
    ),
    Schema("models", f"{_RUN} criterion | value", "`waic` or `aicc`."),
    Schema(
        "risk",
        f"{_RUN} scenario criterion horizon | probability mc_se lower median upper category "
        "median_year probability_log_prior draws paths threshold rule window",
        "The share of paths that meet a criterion by the horizon, with its simulation error. "
        "`lower`, `median` and `upper` describe single draws. `horizon` and `median_year` count "
        "projected years. `probability_log_prior` is the risk under a prior flat on ln a.",
    ),
    Schema(
        "projections",
        f"{_RUN} scenario year | {_PERCENTILES} years_ahead",
        "Percentiles of spawners. `year` is a calendar year where the population has counts.",
    ),
    Schema(
        "notes",
        "level population year analysis file row message |",
        "Everything filled, dropped, assumed or skipped. `level` is `info`, `warning` or `error`.",
    ),
    Schema(
        "harvest",
        f"{_RUN} scenario | mean_catch mean_rate p_no_catch sd_rate",
        "Yearly catch and realised rate. `p_no_catch` is the share of years with no catch at all.",
    ),
    Schema(
        "harvest_cells",
        f"{_RUN} scenario seeding_class survival_class | share",
        "The share of years in each cell of a harvest matrix, counted from 1 as it is written.",
    ),
    Schema(
        "distributions",
        f"{_RUN} scenario quantity | {_PERCENTILES}",
        "`spawners`, `catch`, `target_rate` and `realised_rate`, over all projected years.",
    ),
    Schema(
        "targets",
        "analysis population rrs scenario target | vary value note criterion risk",
        "The value of a setting that gives the risk asked for, or why there is none.",
    ),
    Schema(
        "viability",
        "analysis population rrs scenario criterion survival capacity | probability",
        "Risk over a grid of the two multipliers, from about 4,000 paths a point and curve.",
    ),
    Schema(
        "levers",
        "analysis population rrs scenario criterion change | probability",
        "Risk at the last horizon with 25% more `survival` or `capacity`, with no `harvest`, and "
        "with no change (`none`), from about 8,000 paths a curve.",
    ),
    Schema(
        "growth",
        "analysis population | mean process_variance observation_variance lower upper estimator "
        "basis counts start",
        "Count-based growth in logarithms. `lower` and `upper` are for `mean`.",
    ),
    Schema(
        "smoothed",
        "population year | spawners lower upper natural fraction_natural",
        "Smoothed total spawners with their band, and the natural part of them.",
    ),
    Schema(
        "smoother",
        "population | populations process_variance correlation observation_variance",
        "The smoother's estimates for the population's group.",
    ),
    Schema(
        "status", "population metric first_year last_year | value lower upper", "NOAA's metrics."
    ),
    Schema(
        "settings", "analysis population setting scenario | value", "The settings used, in words."
    ),
)
