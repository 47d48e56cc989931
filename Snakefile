# From raw tables to an extinction-risk report for each salmon population.
#
#     snakemake --cores 2                                  # config/config.yaml
#     snakemake --cores 2 --configfile config/coho.yaml    # any other study


include: "workflow/Snakefile"


# Snakemake takes its default target from this file, and not from one that it includes.
rule study:
    """The same as `all`."""
    input:
        rules.all.input,
