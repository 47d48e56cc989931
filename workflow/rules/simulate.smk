# Takes parameter draws. Makes counts of simulated trajectories, and the values of targets.


rule simulate:
    """Project one chunk of each population's paths, under all its analyses and scenarios."""
    input:
        fits=WORK / "{batch}/fits.npz",
    output:
        WORK / "{batch}/simulations.{chunk}-of-{chunks}.npz",
    log:
        LOGS / "simulate/{batch}.{chunk}-of-{chunks}.log",
    benchmark:
        LOGS / "simulate/{batch}.{chunk}-of-{chunks}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=minutes(passes=1),
    script:
        "../../scripts/simulate.py"


rule targets:
    """Search for the settings that give each target's risk, and map viability."""
    input:
        fits=WORK / "{batch}/fits.npz",
    output:
        WORK / "{batch}/targets.npz",
    log:
        LOGS / "targets/{batch}.log",
    benchmark:
        LOGS / "targets/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=minutes(passes=10),
    script:
        "../../scripts/targets.py"
