# Takes parameter draws. Makes counts of simulated futures, and the values of targets.


rule simulate:
    """Project one chunk of a population's paths, under all its analyses and scenarios."""
    input:
        fitted=jobs.fitted,
    output:
        tallies=WORK / "{population}/simulate.{key}.{chunk}-of-{chunks}.pkl",
    log:
        LOGS / "simulate/{population}.{key}.{chunk}-of-{chunks}.log",
    benchmark:
        LOGS / "simulate/{population}.{key}.{chunk}-of-{chunks}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(jobs.minutes),
    script:
        "../../scripts/simulate.py"


rule targets:
    """Search for the settings that give each target's risk, and map viability."""
    input:
        fitted=jobs.fitted,
    output:
        tables=WORK / "{population}/targets.{key}.pkl",
    log:
        LOGS / "targets/{population}.{key}.log",
    benchmark:
        LOGS / "targets/{population}.{key}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(jobs.minutes_for_targets),
    script:
        "../../scripts/targets.py"
