"""Write one group's report."""

from salmonpva.study.report.files import write_group
from salmonpva.workflow.job import running

with running(snakemake) as job:
    summaries, front = job.read("summaries"), job.setting("front")
    with job.publishing():
        for name in job.each([snakemake.params.group]):
            write_group(summaries[name], front, snakemake.params.results, job.fingerprint)
