"""Write the page that sets every population side by side."""

from salmonpva.study.report.files import write_index
from salmonpva.workflow.job import running

with running(snakemake) as job:
    shared, summaries, groups = (
        job.read(name).values() for name in ("shared", "summaries", "groups")
    )
    record, front = job.setting("record"), job.setting("front")
    with job.publishing():
        write_index(record, front, shared, summaries, snakemake.params.results, groups)
