# Takes the study as it was checked on loading. Makes the record of what checking found.


rule check:
    """Record the study's notes, its left-out populations, and the rows behind each year."""
    output:
        record=jobs.record,
    log:
        LOGS / "check.log",
    benchmark:
        LOGS / "check.tsv"
    localrule: True
    resources:
        mem_mb=500,
        runtime=5,
    params:
        record=lambda _: jobs.study.record,
    script:
        "../../scripts/check.py"
