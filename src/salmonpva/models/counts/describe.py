"""Count-based settings in plain words."""

from salmonpva.engine import lasting_trend
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.models.counts.empirical.process import Options
from salmonpva.models.counts.walk import GrowthOptions, WalkSettings


def of_analysis(analysis: Analysis, ensembles: list[Ensemble]) -> dict[str, str]:
    options: GrowthOptions | Options = analysis.options
    if isinstance(options, Options):
        kind_of_runs = (
            "runs of several species" if options.species == "any" else f"{options.species} runs"
        )
        return {
            "Priors": f"learned from real {kind_of_runs}",
            "Lasting swings": f"× {options.carried:g} of the past's",
            "Lasting trend in spawners": lasting_trend.describe(options.trend),
        }
    if options.growth:
        mean, sd = options.growth
        return {"Growth": f"given: a mean of {mean:g} and an sd of {sd:g} a year, in logarithms"}
    how = (
        "allowing for error in the counts"
        if options.estimator == "state_space"
        else "taking counts as exact"
    )
    uncertainty = "drawn with its uncertainty" if options.uncertainty else "taken as known"
    return {"Growth": f"estimated {how}, and {uncertainty}"}


def of_scenario(settings: WalkSettings, inputs: object) -> dict[str, str]:
    if settings.start == "recent":
        return {"Start": "the most recent abundance"}
    return {"Start": f"{settings.start:,g} spawners"}
