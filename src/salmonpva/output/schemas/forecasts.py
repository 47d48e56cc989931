"""The tables of the hindcast and of the dynamic model."""

from salmonpva.output.schema import Schema

TABLES = (
    Schema(
        "hindcast",
        "analysis population rrs curve cut_year | observed median lower upper quantile crps "
        "no_change_median no_change_lower no_change_upper no_change_crps",
        "Forecasts, from the data up to `cut_year`, of the geometric mean of natural spawners 6 to"
        " 10 years later. `lower` and `upper` are an 80% interval, `quantile` is the outcome's"
        " place in the forecast, and `crps` is on the log scale. The last four columns forecast no"
        " change.",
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
)
