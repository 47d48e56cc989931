"""The tables of trend and status."""

from salmonpva.base.schema import Schema, figure
from salmonpva.engine.tables import FIT

TRENDS_TABLE = Schema(
    "trends",
    "population:str | first_year:int last_year:int percent_change lower upper p_decline"
    " basis:str effective_draws:int sigma latest_ratio sigma_within_lines",
    "The yearly change in spawners. `basis` is `natural`, or `total` for want of it. `sigma` is"
    " the scatter about the line, and `sigma_within_lines` leaves out any cycle's part in it."
    " `latest_ratio` is the line over the last five counts.",
)
SMOOTHED_TABLE = Schema(
    "smoothed",
    "population:str year:int | spawners lower upper natural fraction_natural",
    "Smoothed total spawners with their band, and the natural part of them.",
)
SMOOTHER_TABLE = Schema(
    "smoother",
    "population:str | populations:int process_variance correlation observation_variance",
    "The smoother's estimates for the population's group.",
)
STATUS_TABLE = Schema(
    "status",
    "population:str metric:str first_year:int last_year:int | value lower? upper?",
    "NOAA's metrics.",
)
RAPID_STATUS_TABLE = Schema(
    "rapid_status",
    "population:str year:int | status:str node:int confidence:str generational_mean"
    " long_term_trend percent_change lower_benchmark? upper_benchmark? benchmark_source:str?"
    " generation:int generation_source:str cyclic:bool trend_smooth:bool average_smooth:bool"
    " trend_years:int dominant_year:int dominant_count",
    "[Rapid status](status.md#rapid-status), from the counts up to each year. `trend_years` is"
    " the window of `percent_change`.",
)
DECLINE_TABLE = Schema(
    "decline",
    "population:str period:str | first_year:int last_year:int percent_change lower upper p_30"
    " p_50 p_70 counts:int basis:str generation:int generation_source:str cyclic:bool p_decline",
    "The [change](status.md#listing-criteria) over `three_generations` and the `whole_record`,"
    " and the chance of a decline of over 30%, 50% and 70%, and of any.",
)
LISTING_TABLE = Schema(
    "listing",
    "population:str category:str criterion:str | result:str years:int? decline_threshold:int?"
    " percent_change? p_over_threshold? first_year:int? last_year:int? basis:str?"
    " mature_fish_threshold:int? mature_fish? risk_threshold? risk? horizon:int? generation:int"
    " generation_source:str",
    "Whether each [listing criterion](status.md#listing-criteria) is `met`, `not met` or `cannot"
    " be judged`. `years` is the criterion's own period. `risk` is at `horizon`, which is less"
    " only where the projection is shorter.",
)
RECENT_TABLE = Schema(
    "recent",
    "population:str | basis:str year:int spawners counts:int counts_lower:int counts_higher:int"
    " usual_run generation:int? generation_mean? generations:int? generations_lower:int?"
    " generations_higher:int? broods_below_replacement:int? first_brood:int? last_brood:int?"
    " recruits_per_spawner? threshold? threshold_year_recent:int? threshold_year_long_term:int?",
    "[What the counts say](status.md#what-the-counts-say): how many counts and generations were"
    " lower and higher than the latest, the latest broods in a row below replacement, and the"
    " year in which a decline would reach the threshold.",
)
HARVEST_ADVICE_TABLE = Schema(
    "harvest_advice",
    f"{FIT} scenario:str target:str | rate probability rate_at_risk u_msy u_msy_lower u_msy_upper"
    " benchmark_source:str lower_benchmark p_above_20 p_above horizon:int",
    "[Advice](status.md#harvest-advice) for each harvest target. `rate` is the lesser of `u_msy`"
    " and `rate_at_risk`, which meets the target. `probability` is the risk at `rate`."
    " `p_above_20` and `p_above` are the chances that it keeps spawners above the lower benchmark"
    " for 20 years, and to the `horizon`.",
)
TREND_BAND_TABLE = figure(
    "trend_band", "population:str year:int | median lower upper", "The trend's typical count."
)
TREND_POSTERIOR_TABLE = figure(
    "trend_posterior", "population:str percent_change | share", "The yearly change's histogram."
)
GROUP_STATUS_TABLE = Schema(
    "group_status",
    "group:str population:str metric:str first_year:int last_year:int | value lower? upper?"
    " last_count:int",
    "As `status`, but with periods that end in the group's last year. `trend_15` is also given"
    " for the period that ends ten years sooner. No value uses a year after the population's"
    " `last_count`.",
)
GROUP_PRODUCTIVITY_TABLE = figure(
    "group_productivity",
    "group:str population:str year:int | log_ratio generation:int",
    "The logarithm of smoothed natural spawners a generation later, over total spawners.",
)
