# Takes one population's checked data. Makes its runs and broods.


rule reconstruct:
    """Assign each year's returning fish to the brood that produced them."""
    output:
        history=WORK / "{population}/reconstruct.{key}.pkl",
    log:
        LOGS / "reconstruct/{population}.{key}.log",
    benchmark:
        LOGS / "reconstruct/{population}.{key}.tsv"
    localrule: True
    resources:
        mem_mb=500,
        runtime=5,
    params:
        assessment=jobs.assessment,
    script:
        "../../scripts/reconstruct.py"
