"""Loading the Snakefile has read and checked the study, so there is only this to say."""

from salmonpva.base.names import counted

print(f"The study can run: {counted(snakemake.params.populations, 'population')}.")
