# Takes runs and broods. Makes trends, smoothed counts, parameter draws and hindcast scores.


rule fit_shared:
    """Make the fits that populations share, such as a group's smoother or a common σ."""
    input:
        runs=lambda w: study.of(study.sharing(w.batch), "runs"),
    output:
        WORK / "_shared/{batch}/fits.{digest}.npz",
    log:
        LOGS / "fit_shared/{batch}.{digest}.log",
    benchmark:
        LOGS / "fit_shared/{batch}.{digest}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(lambda w: 2 + study.minutes(study.sharing(w.batch))),
    params:
        records=study.records_for,
    script:
        "../../scripts/fit_shared.py"


rule fit:
    """Fit each population's trend and each of its analyses."""
    input:
        runs=lambda w: study.runs[w.batch],
        shared=lambda w: study.shared_by(w.batch),
    output:
        WORK / "{batch}/fits.npz",
    log:
        LOGS / "fit/{batch}.log",
    benchmark:
        LOGS / "fit/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=minutes(),
    script:
        "../../scripts/fit.py"


rule hindcast:
    """Redo each analysis without the last years, and compare its forecast with them."""
    input:
        runs=lambda w: study.runs[w.batch],
        shared=lambda w: study.shared_by(w.batch),
    output:
        WORK / "{batch}/hindcast.npz",
    log:
        LOGS / "hindcast/{batch}.log",
    benchmark:
        LOGS / "hindcast/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=minutes(),
    script:
        "../../scripts/hindcast.py"
