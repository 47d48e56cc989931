# Takes every chunk and fit. Makes each population's summary, and the study's tables.


rule summarise:
    """Add up one population's chunks into its risk tables."""
    input:
        fitted=jobs.fitted,
        chunks=jobs.chunks,
        extras=jobs.extras,
        shared=jobs.group_fits,
    output:
        summary=WORK / "{population}/summarise.{key}.pkl",
    log:
        LOGS / "summarise/{population}.{key}.log",
    benchmark:
        LOGS / "summarise/{population}.{key}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(2),
    script:
        "../../scripts/summarise.py"


rule write_tables:
    """Write every population's rows as CSV, with each note's file and row."""
    input:
        record=jobs.record,
        shared=jobs.study_fits,
        summaries=jobs.summaries,
    output:
        tables=[report(table, "../captions/table.rst", category="Tables") for table in jobs.tables],
    log:
        LOGS / "tables.log",
    benchmark:
        LOGS / "tables.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(60),
    params:
        folder=lambda _: jobs.results / "tables",
    script:
        "../../scripts/tables.py"
