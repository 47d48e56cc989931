"""Refuse, before any job, what Slurm's executor would meet by waiting for ever.

Version 2.8 loses any error that is raised while it submits a group, and a wrong account is one.
"""

import re
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake_executor_plugin_slurm.accounts import get_account, validate_account

from salmonpva.base.faults import refuse

_MEND = (
    "Name your account with --default-resources \"slurm_account='NAME'\", or leave it out on a"
    " cluster that has no accounts."
)


def check_accounts(dag: Any) -> None:
    """Of the jobs as they will be submitted, since a group adds up an account that is a number."""
    submitted = {dag.get_job_group(job) or job for job in dag.needrun_jobs() if not job.is_local}
    try:
        for given in {str(job.resources.get("slurm_account") or "") for job in submitted}:
            for account in re.findall(r"[^,\s]+", given or get_account(logger) or ""):
                validate_account(account, logger)
    except WorkflowError as error:
        problem = " ".join(str(error).split()).rstrip(".")
        raise refuse(f"Slurm would not take the jobs. {problem}", _MEND) from None
    except FileNotFoundError as error:
        problem = f"Slurm's command {error.filename} is not on this machine"
        raise refuse(problem, "Run this on the cluster's login node.") from None
