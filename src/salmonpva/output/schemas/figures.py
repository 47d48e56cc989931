"""The remaining numbers behind the figures, so that a report shows nothing that no table holds."""

from salmonpva.output.schema import Schema

_RUN = "analysis population rrs curve"

TABLES = tuple(
    Schema(name, columns, description, folder="figures")
    for name, columns, description in (
        ("trend_band", "population year | median lower upper", "The trend's fitted mean."),
        ("trend_posterior", "population percent_change | share", "The yearly change's histogram."),
        (
            "density_band",
            "analysis population rrs spawners | log_rs lower upper",
            "The density test.",
        ),
        ("curves", f"{_RUN} spawners | median lower upper", "Recruits on each curve."),
        (
            "residuals",
            f"{_RUN} brood_year | residual index effect",
            "Of ln R, and the covariate's part.",
        ),
        ("covariates", "analysis population year | value index", "The covariate and its index."),
        ("paths", f"{_RUN} scenario path year | spawners", "A few single futures."),
        (
            "risk_by_year",
            f"{_RUN} scenario criterion horizon | probability",
            "Risk at every horizon.",
        ),
        (
            "risk_by_draw",
            f"{_RUN} scenario criterion horizon risk_up_to | share",
            "The share of draws in each class of risk.",
        ),
    )
)
