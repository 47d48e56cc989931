# Takes an analysis that belongs to no population. Makes its report.


rule analysis_report:
    """Write the report of one analysis of tagged fish, as HTML and as PDF."""
    input:
        result=jobs.shared_result,
        front=jobs.front,
    output:
        html=RESULTS / "reports/analyses/{shared}.html",
        pdf=RESULTS / "reports/analyses/{shared}.pdf",
    log:
        LOGS / "analysis_report/{shared}.log",
    benchmark:
        LOGS / "analysis_report/{shared}.tsv"
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        options=lambda wildcards: jobs.study.shared[jobs.shared_fits[wildcards.shared]].options,
        fingerprint=jobs.shared_fingerprint,
    script:
        "../../scripts/analysis_report.py"
