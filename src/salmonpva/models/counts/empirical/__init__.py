"""A time-series model of spawner counts, with priors estimated from real runs."""
