# Takes the study's checked rows and settings. Makes runs and broods, and a file for each setting.
#
# The tables are read once, when the Snakefile is loaded, and reach these jobs as parameters. Each
# output's name holds a digest of them and of the software, so every later rule needs only files.


rule reconstruct:
    """Work out each year's run, and assign its fish to the broods that produced them."""
    output:
        WORK / "{batch}/runs.{digest}.npz",
    log:
        LOGS / "reconstruct/{batch}.{digest}.log",
    benchmark:
        LOGS / "reconstruct/{batch}.{digest}.tsv"
    localrule: True
    params:
        records=study.records_for,
    script:
        "../../scripts/reconstruct.py"


rule settings:
    """Save one study-wide setting, such as the recovery rules, as a work file."""
    output:
        WORK / "_study/{stem}.{digest}.npz",
    log:
        LOGS / "settings/{stem}.{digest}.log",
    localrule: True
    params:
        records=study.records_for,
    script:
        "../../scripts/settings.py"
