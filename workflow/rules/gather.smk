# Takes every chunk and fit. Makes each population's summary, and the study's tables.


rule summarise:
    """Add up each population's chunks into its risk tables."""
    input:
        jobs.before("summarise"),
    output:
        touch(DONE / "summarise/{batch}.done"),
    log:
        LOGS / "summarise/{batch}.log",
    benchmark:
        LOGS / "summarise/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("summarise"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("summarise"),
    shell:
        RUN


rule gather_tables:
    """Write every population's rows as CSV, with each note's file and row."""
    input:
        jobs.before("gather_tables"),
    output:
        touch(DONE / "gather_tables/{batch}.done"),
    log:
        LOGS / "gather_tables/{batch}.log",
    benchmark:
        LOGS / "gather_tables/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("gather_tables"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("gather_tables"),
    shell:
        RUN
