"""The tables that every model fills."""

from salmonpva.base.tables import Schema, figure

RUN = "analysis population rrs curve"
PERCENTILES = "q05 q25 q50 q75 q95"

TABLES = (
    Schema(
        "runs",
        "population year | natural hatchery total fraction_natural broodstock harvest_rate "
        "other_mortality_rate run",
        "Each return year's spawners, rates of loss, and natural run.",
    ),
    Schema(
        "risk",
        f"{RUN} scenario criterion horizon | probability mc_se lower median upper category "
        "median_year probability_log_prior draws paths threshold rule window",
        "The share of paths that meet a criterion by the horizon, with its simulation error."
        " `lower`, `median` and `upper` describe the true risks of single draws, without their"
        " paths' noise. `horizon` and `median_year` count projected years. `probability_log_prior`"
        " is the risk under a prior flat on ln a.",
    ),
    Schema(
        "projections",
        f"{RUN} scenario year | {PERCENTILES} years_ahead",
        "Percentiles of spawners. `year` is a calendar year where the population has counts.",
    ),
    Schema(
        "notes",
        "level population year analysis file row message |",
        "Everything filled, dropped, assumed or skipped. `level` is `info`, `warning` or `error`.",
    ),
    Schema(
        "lasting_trends",
        "analysis population rrs | quantity p_decline p_increase median lower upper prior_share"
        " prior_rate prior_sd",
        "The posterior chance of a [lasting trend](forecasts.md#lasting-trends) in `spawners` or in"
        " `productivity`. `median`, `lower` and `upper` are the yearly change in percent, if it is"
        " a decline.",
    ),
    Schema(
        "targets",
        "analysis population rrs scenario target | vary value note criterion risk limit stage",
        "The value of a setting that gives the risk asked for, or why there is none. Where the risk"
        " does not keep falling, the target is met only from `value` to `limit`.",
    ),
    Schema(
        "viability",
        "analysis population rrs scenario criterion survival capacity | probability",
        "Risk over a grid of the two multipliers, from about 4,000 paths a point and curve.",
    ),
    Schema(
        "what_if",
        "analysis population rrs scenario criterion harvest survival threshold horizon |"
        " probability",
        "The leading risk [under changes](methods.md#what-if). A blank `harvest` is the scenario's"
        " own, and `survival` multiplies the scenario's.",
    ),
    Schema(
        "settings", "analysis population setting scenario | value", "The settings used, in words."
    ),
    Schema(
        "hindcast",
        "analysis population rrs curve cut_year | observed median lower upper quantile crps"
        " no_change_median no_change_lower no_change_upper no_change_crps years level p_half"
        " p_quarter p_tenth fell_half fell_quarter fell_tenth",
        "Forecasts of `years` from the data up to `cut_year`. The first columns are of the"
        " geometric mean of natural spawners in the last five: `lower` and `upper` are an 80%"
        " interval, `quantile` is the outcome's place in the forecast, and `crps` is on the log"
        " scale. Four columns forecast no change. The last give the chance of four years in a row"
        " below a share of the earlier `level`, and whether that came.",
    ),
    Schema(
        "groups",
        "analysis group | populations correlation lower upper source years",
        "The [correlation](groups.md#the-correlation) of a group's good and bad years. `source` is"
        " `estimated`, `stated` or `prior`, and `years` are those that an estimate rests on.",
    ),
    Schema(
        "group_risk",
        "analysis group rrs scenario criterion horizon populations at_least | probability mc_se"
        " paths unknown",
        "The chance that at least that many of the `populations` meet the criterion. `unknown` are"
        " the group's others, which the analysis could not project.",
    ),
    Schema(
        "group_spawners",
        f"analysis group rrs scenario year | {PERCENTILES} years_ahead populations",
        "Percentiles of the total spawners of those populations, less any that are an index.",
    ),
    figure("paths", f"{RUN} scenario path year | spawners", "A few single futures."),
    figure(
        "risk_by_year", f"{RUN} scenario criterion horizon | probability", "Risk at every horizon."
    ),
    figure(
        "risk_by_draw",
        f"{RUN} scenario criterion horizon risk_up_to | share",
        "The share of draws in each class of risk.",
    ),
)
