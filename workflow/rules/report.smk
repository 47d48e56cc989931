# Takes the summaries. Makes a report for each population, and their index.


rule front_matter:
    """Record the study's title, text and templates, so that a change redoes the pages."""
    output:
        front=jobs.front,
    log:
        LOGS / "front_matter.log",
    benchmark:
        LOGS / "front_matter.tsv"
    localrule: True
    resources:
        mem_mb=500,
        runtime=5,
    params:
        front=lambda _: jobs.study.front,
    script:
        "../../scripts/front_matter.py"


rule report:
    """Write one population's report, as HTML and as PDF."""
    input:
        summary=jobs.summary,
        front=jobs.front,
    output:
        html=report(
            RESULTS / "reports/{population}.html",
            "../captions/population.rst",
            category="Populations",
            labels={"population": "{population}"},
        ),
        pdf=RESULTS / "reports/{population}.pdf",
    log:
        LOGS / "report/{population}.log",
    benchmark:
        LOGS / "report/{population}.tsv"
    # Reports are left till last, so that they keep the other cores busy while the tables are written.
    priority: -1
    resources:
        mem_mb=growing(1000),
        runtime=growing(2),
    params:
        fingerprint=jobs.fingerprint,
    script:
        "../../scripts/report.py"


rule index:
    """Set every population side by side."""
    input:
        record=jobs.record,
        front=jobs.front,
        shared=jobs.study_fits,
        summaries=jobs.summaries,
    output:
        html=report(jobs.index, "../captions/index.rst", category="Overview"),
    log:
        LOGS / "index.log",
    benchmark:
        LOGS / "index.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    script:
        "../../scripts/index.py"
