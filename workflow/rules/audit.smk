# Takes the inputs as they were read, and the finished results. Makes the audit trail, and removes
# what the study no longer makes. `update` keeps the earlier trail if the job fails.


rule manifest:
    """Keep the bytes that were analysed, and list every input and result with its SHA-256."""
    input:
        results=[*study.tables, *study.pages],
        receipts=study.receipts(pages=True),
        trail=study.settings["trail"],
    output:
        manifest=report(update(study.manifest), "../captions/manifest.rst", category="Audit trail"),
        copies=[update(copy) for copy in study.copies],
        receipt=RECEIPTS / "audit.json",
    log:
        LOGS / "manifest/study.log",
    localrule: True
    params:
        results=RESULTS,
        expected=study.expected,
        leftovers=lambda w: study.leftovers(pages=True),
        changed=lambda w: study.changed,
    message:
        "{rule}: list the results, and remove those that the study no longer makes: {params.leftovers}"
    script:
        "../../scripts/manifest.py"


rule manifest_of_tables:
    """Write the audit trail for the target `tables`, which does not wait for the reports."""
    input:
        results=study.tables,
        receipts=study.receipts(pages=False),
        trail=study.settings["trail"],
    output:
        manifest=report(update(study.manifest), "../captions/manifest.rst", category="Audit trail"),
        copies=[update(copy) for copy in study.copies],
        receipt=RECEIPTS / "audit.json",
    log:
        LOGS / "manifest_of_tables/study.log",
    localrule: True
    params:
        results=RESULTS,
        expected=study.expected,
        leftovers=lambda w: study.leftovers(pages=False),
        changed=lambda w: study.changed,
    message:
        "{rule}: list the results, and remove those that the study no longer makes: {params.leftovers}"
    script:
        "../../scripts/manifest.py"


ruleorder: manifest > manifest_of_tables
