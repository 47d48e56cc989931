# Takes each population's checked data. Makes its runs and broods.


rule reconstruct:
    """Assign each year's returning fish to the brood that produced them."""
    input:
        jobs.before("reconstruct"),
    output:
        touch(DONE / "reconstruct/{batch}.done"),
    log:
        LOGS / "reconstruct/{batch}.log",
    benchmark:
        LOGS / "reconstruct/{batch}.tsv"
    localrule: True
    resources:
        mem_mb=500,
        runtime=jobs.minutes("reconstruct"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("reconstruct"),
    shell:
        RUN
