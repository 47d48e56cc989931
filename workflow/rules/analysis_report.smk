# Takes an analysis that belongs to no population. Makes its report.


rule analysis_report:
    """Write the report of one analysis of tagged fish, as HTML and as PDF."""
    input:
        result=jobs.shared_result,
        front=jobs.front,
    output:
        html=report(
            RESULTS / "reports/analyses/{shared}.html",
            "../captions/analysis.rst",
            category="Analyses",
            labels={"analysis": "{shared}"},
        ),
        pdf=RESULTS / "reports/analyses/{shared}.pdf",
    log:
        LOGS / "analysis_report/{shared}.log",
    benchmark:
        LOGS / "analysis_report/{shared}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        options=lambda wildcards: jobs.study.shared[jobs.shared_fits[wildcards.shared]].options,
        fingerprint=jobs.shared_fingerprint,
    script:
        "../../scripts/analysis_report.py"
