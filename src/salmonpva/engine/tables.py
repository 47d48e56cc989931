"""The tables that the engine fills, and those that it reads from any model."""

from salmonpva.base.schema import Schema, figure

FIT = "analysis:str population:str rrs"
CURVE = f"{FIT} curve:str"
PERCENTILES = "q05 q25 q50 q75 q95"

RUNS_TABLE = Schema(
    "runs",
    "population:str year:int | natural hatchery total fraction_natural broodstock harvest_rate"
    " other_mortality_rate run",
    "Each return year's spawners, rates of loss, and natural run.",
)
RISK_TABLE = Schema(
    "risk",
    f"{CURVE} scenario:str criterion:str horizon:int | probability mc_se lower median upper"
    " category:str median_year:int probability_log_prior draws:int paths:int threshold rule:str"
    " window:int",
    "The share of paths that meet a criterion by the horizon, with its simulation error."
    " `lower`, `median` and `upper` describe the true risks of single draws, without their paths'"
    " noise. `horizon` and `median_year` count projected years. `probability_log_prior` is the"
    " risk under a prior flat on ln a.",
)
PROJECTIONS_TABLE = Schema(
    "projections",
    f"{CURVE} scenario:str year:int | {PERCENTILES} years_ahead:int",
    "Percentiles of spawners. `year` is a calendar year where the population has counts.",
)
NOTES_TABLE = Schema(
    "notes",
    "level:str population:str year:int analysis:str file:str row:str message:str |",
    "Everything filled, dropped, assumed or skipped. `level` is `info`, `warning` or `error`.",
)
LASTING_TRENDS_TABLE = Schema(
    "lasting_trends",
    f"{FIT} | quantity:str p_decline p_increase median lower upper prior_share prior_rate prior_sd",
    "The posterior chance of a [lasting trend](forecasts.md#lasting-trends) in `spawners` or in"
    " `productivity`. `median`, `lower` and `upper` are the yearly change in percent, if it is a"
    " decline.",
)
TARGETS_TABLE = Schema(
    "targets",
    f"{FIT} scenario:str target:str | vary:str value note:str criterion:str risk limit stage:str",
    "The value of a setting that gives the risk asked for, or why there is none. Where the risk"
    " does not keep falling, the target is met only from `value` to `limit`.",
)
VIABILITY_TABLE = Schema(
    "viability",
    f"{FIT} scenario:str criterion:str survival capacity | probability",
    "Risk over a grid of the two multipliers, from about 4,000 paths a point and curve.",
)
WHAT_IF_TABLE = Schema(
    "what_if",
    f"{FIT} scenario:str criterion:str harvest survival threshold horizon:int | probability",
    "The leading risk [under changes](methods.md#what-if). A blank `harvest` is the scenario's"
    " own, and `survival` multiplies the scenario's.",
)
SETTINGS_TABLE = Schema(
    "settings",
    "analysis:str population:str setting:str scenario:str | value:str",
    "The settings used, in words.",
)
HINDCAST_TABLE = Schema(
    "hindcast",
    f"{CURVE} cut_year:int | observed median lower upper quantile crps no_change_median"
    " no_change_lower no_change_upper no_change_crps years:int level p_half p_quarter p_tenth"
    " fell_half:bool fell_quarter:bool fell_tenth:bool",
    "Forecasts of `years` from the data up to `cut_year`. The first columns are of the geometric"
    " mean of natural spawners in the last five: `lower` and `upper` are an 80% interval,"
    " `quantile` is the outcome's place in the forecast, and `crps` is on the log scale. Four"
    " columns forecast no change. The last give the chance of four years in a row below a share"
    " of the earlier `level`, and whether that came.",
)
GROUPS_TABLE = Schema(
    "groups",
    "analysis:str group:str | populations:int correlation lower upper source:str years:int",
    "The [correlation](groups.md#the-correlation) of a group's good and bad years. `source` is"
    " `estimated`, `stated` or `prior`, and `years` are those that an estimate rests on.",
)
GROUP_RISK_TABLE = Schema(
    "group_risk",
    "analysis:str group:str rrs scenario:str criterion:str horizon:int populations:int"
    " at_least:int | probability mc_se paths:int unknown:int",
    "The chance that at least that many of the `populations` meet the criterion. `unknown` are"
    " the group's others, which the analysis could not project.",
)
GROUP_SPAWNERS_TABLE = Schema(
    "group_spawners",
    f"analysis:str group:str rrs scenario:str year:int | {PERCENTILES} years_ahead:int"
    " populations:int",
    "Percentiles of the total spawners of those populations, less any that are an index.",
)
PATHS_TABLE = figure(
    "paths", f"{CURVE} scenario:str path:int year:int | spawners", "A few single trajectories."
)
RISK_BY_YEAR_TABLE = figure(
    "risk_by_year",
    f"{CURVE} scenario:str criterion:str horizon:int | probability",
    "Risk at every horizon.",
)
RISK_BY_DRAW_TABLE = figure(
    "risk_by_draw",
    f"{CURVE} scenario:str criterion:str horizon:int risk_up_to | share",
    "The share of draws in each class of risk.",
)
BROODS_TABLE = Schema(
    "broods",
    f"{FIT} brood_year:int | spawners recruits used:bool note:str coverage",
    "Effective spawners and their recruits. `note` says why a brood is not used, and `coverage`"
    " is the share of its ages whose return is known.",
)
BENCHMARKS_TABLE = Schema(
    "benchmarks",
    f"{CURVE} benchmark:str | median lower upper share_none",
    "[Benchmarks](status.md#benchmarks), over the draws that have one. `share_none` is the share"
    " that have none.",
)
GROUP_LEADING_RISK_TABLE = Schema(
    "group_leading_risk",
    "group:str horizon:int at_least:int | populations:int probability? mc_se? lower? upper?"
    " paths:int simulated:int? unknown:int",
    "The chance that at least that many of the `populations` fail, each by its own [leading"
    " analysis](groups.md#the-leading-run). Unless all are `simulated`, there are only the bounds"
    " `lower` and `upper`. A blank `horizon` is each population's own.",
)
GROUP_LEADING_SPAWNERS_TABLE = Schema(
    "group_leading_spawners",
    f"group:str year:int | {PERCENTILES} years_ahead:int populations:int",
    "As `group_spawners`, with each population under its own leading analysis.",
)
