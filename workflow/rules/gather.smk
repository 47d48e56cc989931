# Takes every chunk and fit. Makes each population's summary, and the study's tables.


rule summarise:
    """Combine each population's simulation chunks into its risk and other result tables."""
    input:
        fits=WORK / "{batch}/fits.npz",
        chunks=lambda w: study.chunks(w.batch),
        extras=lambda w: study.extras(w.batch),
        shared=lambda w: study.shared_by(w.batch, all_fits=True),
        headline=study.settings["headline"],
    output:
        WORK / "{batch}/summaries.npz",
    log:
        LOGS / "summarise/{batch}.log",
    benchmark:
        LOGS / "summarise/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=minutes(passes=1),
    script:
        "../../scripts/summarise.py"


rule gather_tables:
    """Write every population's and group's rows as CSV, with each note's file and row."""
    input:
        summaries=study.of(study.plan.assessments, "summaries"),
        groups=[WORK / "_groups" / batch / "summaries.npz" for batch in study.group_batches],
        shared=study.shared_fits(name for name, fit in study.plan.shared.items() if not fit.members),
        record=study.settings["record"],
    output:
        tables=[report(t, "../captions/table.rst", category="Tables") for t in study.tables],
        receipt=RECEIPTS / "tables.json",
    log:
        LOGS / "gather_tables/study.log",
    benchmark:
        LOGS / "gather_tables/study.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(5 + len(study.plan.assessments) // 30),
    params:
        results=RESULTS,
    script:
        "../../scripts/gather_tables.py"
