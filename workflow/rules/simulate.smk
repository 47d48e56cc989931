# Takes parameter draws. Makes counts of simulated futures, and the values of targets.


rule simulate:
    """Project one chunk of each population's paths, under all its analyses and scenarios."""
    input:
        jobs.before("simulate"),
    output:
        touch(DONE / "simulate/{batch}.done"),
    log:
        LOGS / "simulate/{batch}.log",
    benchmark:
        LOGS / "simulate/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("simulate"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("simulate"),
    shell:
        RUN


rule targets:
    """Search for the settings that give each target's risk, and map viability."""
    input:
        jobs.before("targets"),
    output:
        touch(DONE / "targets/{batch}.done"),
    log:
        LOGS / "targets/{batch}.log",
    benchmark:
        LOGS / "targets/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("targets"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("targets"),
    shell:
        RUN
