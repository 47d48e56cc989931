# Takes the inputs as they were read, and the finished results. Makes the audit trail.


rule manifest:
    """Keep the bytes that were analysed, and list every input and result with its SHA-256."""
    input:
        jobs.audited,
    output:
        manifest=report(
            update(RESULTS / "audit/manifest.json"),
            "../captions/manifest.rst",
            category="Audit trail",
        ),
    log:
        LOGS / "audit.log",
    localrule: True
    params:
        python=PYTHON,
        ticket=jobs.last_ticket("manifest"),
    shell:
        RUN


rule tidy:
    """Remove what the study no longer makes, once all that it does make is in place."""
    input:
        jobs.sealed,
    output:
        touch(RESULTS / "work/_study/tidied"),
    log:
        LOGS / "tidy.log",
    localrule: True
    params:
        python=PYTHON,
        ticket=jobs.last_ticket("tidy"),
        removals=jobs.removals,
    message:
        "tidy: {params.removals}"
    shell:
        RUN
