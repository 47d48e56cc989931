# Takes the summaries. Makes a report for each population and tagging analysis, and their index.


rule report:
    """Draw each population's report, as HTML and as PDF."""
    input:
        jobs.before("report"),
    output:
        touch(DONE / "report/{batch}.done"),
    log:
        LOGS / "report/{batch}.log",
    benchmark:
        LOGS / "report/{batch}.tsv"
    # Reports are left till last, so that they keep the other cores busy while the tables are written.
    priority: -1
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("report"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("report"),
    shell:
        RUN


rule analysis_report:
    """Draw the report of each analysis of tagged fish."""
    input:
        jobs.before("analysis_report"),
    output:
        touch(DONE / "analysis_report/{batch}.done"),
    log:
        LOGS / "analysis_report/{batch}.log",
    benchmark:
        LOGS / "analysis_report/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("analysis_report"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("analysis_report"),
    shell:
        RUN


rule draw_index:
    """Set every population side by side."""
    input:
        jobs.before("draw_index"),
    output:
        touch(DONE / "draw_index/{batch}.done"),
    log:
        LOGS / "draw_index/{batch}.log",
    benchmark:
        LOGS / "draw_index/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("draw_index"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("draw_index"),
    shell:
        RUN
