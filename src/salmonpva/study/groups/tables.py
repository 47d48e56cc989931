"""The tables of a group that follow from its populations' own."""

from salmonpva.base.tables import Schema, figure

TABLES = (
    Schema(
        "group_populations",
        "group subgroup population | analysis horizon probability category note",
        "Every population of each group, with its leading risk or the reason that it has none.",
    ),
    Schema(
        "group_status",
        "group population metric first_year last_year | value lower upper last_count",
        "As `status`, but with periods that end in the group's last year. `trend_15` is also given"
        " for the period that ends ten years sooner. No value uses a year after the population's"
        " `last_count`.",
    ),
    Schema(
        "group_leading_risk",
        "group horizon at_least | populations probability mc_se lower upper paths simulated"
        " unknown",
        "The chance that at least that many of the `populations` fail, each by its own"
        " [leading analysis](groups.md#the-leading-run). Unless all are `simulated`, there are"
        " only the bounds `lower` and `upper`. A blank `horizon` is each population's own.",
    ),
    Schema(
        "group_leading_spawners",
        "group year | q05 q25 q50 q75 q95 years_ahead populations",
        "As `group_spawners`, with each population under its own leading analysis.",
    ),
    Schema(
        "recovery",
        "group rule subgroup | populations needed meeting unknown result in_the_way risk horizon"
        " group_result",
        "Each [recovery rule](groups.md#recovery-rules), numbered from 1: `met`, `not met` or"
        " `unknown`. `group_result` is that of all the rules together.",
    ),
    Schema(
        "recovery_populations",
        "group rule subgroup population | result probability note",
        "Whether each population's risk is low enough for each rule.",
    ),
    figure(
        "group_productivity",
        "group population year | log_ratio generation",
        "The logarithm of smoothed natural spawners a generation later, over total spawners.",
    ),
)
