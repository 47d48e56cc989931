"""Check the results, remove what the study no longer makes, and write the audit trail."""

from salmonpva.study.audit.ending import seal, tidy, vouched_for
from salmonpva.study.audit.ledger import Ledger
from salmonpva.workflow.job import running

with running(snakemake) as job:
    ledger, expected = Ledger(snakemake.params.results), snakemake.params.expected
    current = vouched_for(ledger, expected, snakemake.input.results)
    tidy(ledger, expected, snakemake.params.leftovers)
    with job.publishing(snakemake.output.copies):
        seal(ledger, expected, current, job.setting("trail"), job.fingerprint)
