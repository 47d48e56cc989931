# Takes the fits and summaries of a group's populations. Makes its joint risks and its summary.


rule simulate_group:
    """Estimate each group's correlation, and project its populations together."""
    input:
        fits=lambda w: study.of(study.in_groups(w.batch), "fits"),
        groups=study.settings["groups"],
        headline=study.settings["headline"],
    output:
        WORK / "_groups/{batch}/joint.npz",
    log:
        LOGS / "simulate_group/{batch}.log",
    benchmark:
        LOGS / "simulate_group/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(lambda w: study.minutes(study.in_groups(w.batch), passes=1)),
    params:
        names=lambda w: study.group_batches[w.batch],
    script:
        "../../scripts/simulate_group.py"


rule summarise_group:
    """Set each group's populations side by side, and judge it by the recovery rules."""
    input:
        joint=WORK / "_groups/{batch}/joint.npz",
        summaries=lambda w: study.of(study.in_groups(w.batch), "summaries"),
        groups=study.settings["groups"],
        recovery=study.settings["recovery"],
    output:
        WORK / "_groups/{batch}/summaries.npz",
    log:
        LOGS / "summarise_group/{batch}.log",
    benchmark:
        LOGS / "summarise_group/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(lambda w: study.minutes(study.in_groups(w.batch))),
    script:
        "../../scripts/summarise_group.py"
