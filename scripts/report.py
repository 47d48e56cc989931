"""Write each population's report."""

from salmonpva.study.report.files import write_report
from salmonpva.workflow.job import running

with running(snakemake) as job:
    summaries, front = job.read("summaries"), job.setting("front")
    with job.publishing():
        for name in job.each(summaries):
            write_report(summaries[name], front, snakemake.params.results, job.fingerprint)
