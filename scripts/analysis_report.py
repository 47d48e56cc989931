"""Write the report of one analysis of tagged fish."""

from salmonpva.study.report.files import write_analysis
from salmonpva.workflow.job import running

with running(snakemake) as job:
    results, front = job.read("shared"), job.setting("front")
    with job.publishing():
        for name in job.each(results):
            write_analysis(results[name], front, snakemake.params.results, job.fingerprint)
