"""The tables of trend and status."""

from salmonpva.base.tables import Schema, figure

TABLES = (
    Schema(
        "trends",
        "population | first_year last_year percent_change lower upper p_decline basis"
        " effective_draws sigma latest_ratio sigma_within_lines",
        "The yearly change in spawners. `basis` is `natural`, or `total` for want of it. `sigma` is"
        " the scatter about the line, and `sigma_within_lines` leaves out any cycle's part in it."
        " `latest_ratio` is the line over the last five counts.",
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
        "rapid_status",
        "population year | status node confidence generational_mean long_term_trend percent_change"
        " lower_benchmark upper_benchmark benchmark_source generation generation_source cyclic"
        " trend_smooth average_smooth trend_years dominant_year dominant_count",
        "[Rapid status](status.md#rapid-status), from the counts up to each year. `trend_years` is"
        " the window of `percent_change`.",
    ),
    Schema(
        "decline",
        "population period | first_year last_year percent_change lower upper p_30 p_50 p_70 counts"
        " basis generation generation_source cyclic p_decline",
        "The [change](status.md#listing-criteria) over `three_generations` and the `whole_record`,"
        " and the chance of a decline of over 30%, 50% and 70%, and of any.",
    ),
    Schema(
        "listing",
        "population category criterion | result years decline_threshold percent_change"
        " p_over_threshold first_year last_year basis mature_fish_threshold mature_fish"
        " risk_threshold risk horizon generation generation_source",
        "Whether each [listing criterion](status.md#listing-criteria) is `met`, `not met` or"
        " `cannot be judged`. `years` is the criterion's own period. `risk` is at `horizon`, which"
        " is less only where the projection is shorter.",
    ),
    Schema(
        "recent",
        "population | basis year spawners counts counts_lower counts_higher usual_run generation"
        " generation_mean generations generations_lower generations_higher broods_below_replacement"
        " first_brood last_brood recruits_per_spawner threshold threshold_year_recent"
        " threshold_year_long_term",
        "[What the counts say](status.md#what-the-counts-say): how many counts and generations were"
        " lower and higher than the latest, the latest broods in a row below replacement, and the"
        " year in which a decline would reach the threshold.",
    ),
    Schema(
        "harvest_advice",
        "analysis population rrs scenario target | rate probability rate_at_risk u_msy u_msy_lower"
        " u_msy_upper benchmark_source lower_benchmark p_above_20 p_above horizon",
        "[Advice](status.md#harvest-advice) for each harvest target. `rate` is the lesser of"
        " `u_msy` and `rate_at_risk`, which meets the target. `probability` is the risk at `rate`."
        " `p_above_20` and `p_above` are the chances that it keeps spawners above the lower"
        " benchmark for 20 years, and to the `horizon`.",
    ),
    figure("trend_band", "population year | median lower upper", "The trend's typical count."),
    figure(
        "trend_posterior", "population percent_change | share", "The yearly change's histogram."
    ),
)
