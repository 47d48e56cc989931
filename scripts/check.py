"""Report that the study is valid. Loading the Snakefile has already read and checked it."""

from salmonpva.base.names import counted

print(f"The study can run: {counted(snakemake.params.populations, 'population')}.")
