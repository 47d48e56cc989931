"""The tables of trend and status."""

from salmonpva.base.tables import Schema, figure

TABLES = (
    Schema(
        "trends",
        "population | first_year last_year percent_change lower upper p_decline basis"
        " effective_draws",
        "The yearly change in spawners. `basis` is `natural`, or `total` for want of it.",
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
    figure("trend_band", "population year | median lower upper", "The trend's fitted mean."),
    figure(
        "trend_posterior", "population percent_change | share", "The yearly change's histogram."
    ),
)
