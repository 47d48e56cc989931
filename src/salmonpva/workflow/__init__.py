"""Support for the Snakemake rules: file names, batches of populations, and job plumbing."""
