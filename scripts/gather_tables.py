"""Write the study's tables."""

from salmonpva.study.gather import write_tables
from salmonpva.workflow.job import running

with running(snakemake) as job:
    shared, summaries, groups = (
        job.read(name).values() for name in ("shared", "summaries", "groups")
    )
    with job.publishing():
        write_tables(job.setting("record"), shared, summaries, snakemake.params.results, groups)
