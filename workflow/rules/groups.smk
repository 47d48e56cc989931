# Takes the fits and summaries of a group's populations. Makes its joint risks and its report.


rule simulate_group:
    """Estimate each group's correlation, and project its populations together."""
    input:
        jobs.before("simulate_group"),
    output:
        touch(DONE / "simulate_group/{batch}.done"),
    log:
        LOGS / "simulate_group/{batch}.log",
    benchmark:
        LOGS / "simulate_group/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("simulate_group"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("simulate_group"),
    shell:
        RUN


rule summarise_group:
    """Set each group's populations side by side, and judge it by the recovery rules."""
    input:
        jobs.before("summarise_group"),
    output:
        touch(DONE / "summarise_group/{batch}.done"),
    log:
        LOGS / "summarise_group/{batch}.log",
    benchmark:
        LOGS / "summarise_group/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("summarise_group"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("summarise_group"),
    shell:
        RUN


rule group_report:
    """Draw each group's report, as HTML and as PDF."""
    input:
        jobs.before("group_report"),
    output:
        touch(DONE / "group_report/{batch}.done"),
    log:
        LOGS / "group_report/{batch}.log",
    benchmark:
        LOGS / "group_report/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("group_report"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("group_report"),
    shell:
        RUN
