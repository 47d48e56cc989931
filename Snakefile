# From raw tables to an extinction-risk report for each salmon population.
#
#     snakemake --cores 2                                  # config/config.yaml
#     snakemake --cores 2 --configfile config/coho.yaml    # any other study

from snakemake.utils import min_version

from salmonpva.pipeline import hooks
from salmonpva.pipeline.workflow import growing, load_jobs

min_version("9.27")

# Reads and checks the config and every table. Bad input stops the run here.
jobs = load_jobs(workflow)
RESULTS, WORK, LOGS = jobs.results, jobs.work, jobs.logs


report: "workflow/captions/workflow.rst"


wildcard_constraints:
    population=r"[A-Za-z0-9][\w-]*",
    shared=r"[\w-]+",
    key="[0-9a-f]+",


include: "workflow/rules/check.smk"
include: "workflow/rules/reconstruct.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/simulate.smk"
include: "workflow/rules/hindcast.smk"
include: "workflow/rules/gather.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/analysis_report.smk"
include: "workflow/rules/audit.smk"


onstart:
    hooks.begin(workflow, jobs)


onsuccess:
    hooks.finish(workflow, jobs)


onerror:
    hooks.fail(jobs)


rule all:
    """The tables, the reports, their index and the audit trail."""
    default_target: True
    input:
        jobs.up_to_tables,
        jobs.front,
        jobs.reports,
        jobs.index,


rule tables:
    """The tables and the audit trail, without the reports."""
    input:
        jobs.up_to_tables,
