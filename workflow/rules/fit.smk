# Takes runs and broods. Makes trends, status metrics and parameter draws.


rule fit_shared:
    """Make a fit that populations share, such as a group's smoother or a common σ."""
    input:
        histories=jobs.member_histories,
    output:
        result=WORK / "_shared/{shared}/fit.{key}.pkl",
    log:
        LOGS / "fit_shared/{shared}.{key}.log",
    benchmark:
        LOGS / "fit_shared/{shared}.{key}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        shared=jobs.shared_fit,
    script:
        "../../scripts/fit_shared.py"


rule fit:
    """Fit one population's trend and each of its analyses."""
    input:
        history=jobs.history,
        shared=jobs.needed_fits,
    output:
        fitted=WORK / "{population}/fit.{key}.pkl",
    log:
        LOGS / "fit/{population}.{key}.log",
    benchmark:
        LOGS / "fit/{population}.{key}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(3),
    script:
        "../../scripts/fit.py"
