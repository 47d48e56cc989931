# Snakemake skips the `configfile` directive in a module that is given a config. So this key is in
# `config` only where the workflow must find its own config file.
salmonpva_standalone: true
