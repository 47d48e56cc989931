# Takes the inputs as they were read, and the finished results. Makes the audit trail.


rule copy_inputs:
    """Keep the bytes that were analysed, with the settings and versions that were used."""
    output:
        provenance=jobs.provenance,
        copies=jobs.copies,
    log:
        LOGS / "copy_inputs.log",
    benchmark:
        LOGS / "copy_inputs.tsv"
    localrule: True
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        trail=lambda _: jobs.trail,
    script:
        "../../scripts/copy_inputs.py"


rule manifest:
    """List every input and result with its SHA-256. It is written last."""
    input:
        provenance=jobs.provenance,
        results=lambda _: jobs.audited(workflow.dag_settings.targets),
    output:
        manifest=report(jobs.manifest, "../captions/manifest.rst", category="Audit trail"),
    log:
        LOGS / "manifest.log",
    benchmark:
        LOGS / "manifest.tsv"
    localrule: True
    resources:
        mem_mb=500,
        runtime=10,
    params:
        fingerprints=lambda _: jobs.published,
    script:
        "../../scripts/manifest.py"
