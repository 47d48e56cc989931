# Takes a population's history. Makes forecasts of its own past, and scores them.


rule hindcast:
    """Redo each analysis without the last years, and compare its forecast with them."""
    input:
        history=jobs.history,
        shared=jobs.needed_fits,
    output:
        tables=WORK / "{population}/hindcast.{key}.pkl",
    log:
        LOGS / "hindcast/{population}.{key}.log",
    benchmark:
        LOGS / "hindcast/{population}.{key}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(3),
    script:
        "../../scripts/hindcast.py"
