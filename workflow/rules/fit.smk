# Takes runs and broods. Makes trends, status metrics, parameter draws and forecasts of the past.


rule fit_shared:
    """Make the fits that populations share, such as a group's smoother or a common σ."""
    input:
        jobs.before("fit_shared"),
    output:
        touch(DONE / "fit_shared/{batch}.done"),
    log:
        LOGS / "fit_shared/{batch}.log",
    benchmark:
        LOGS / "fit_shared/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("fit_shared"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("fit_shared"),
    shell:
        RUN


rule fit:
    """Fit each population's trend and each of its analyses."""
    input:
        jobs.before("fit"),
    output:
        touch(DONE / "fit/{batch}.done"),
    log:
        LOGS / "fit/{batch}.log",
    benchmark:
        LOGS / "fit/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("fit"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("fit"),
    shell:
        RUN


rule hindcast:
    """Redo each analysis without the last years, and compare its forecast with them."""
    input:
        jobs.before("hindcast"),
    output:
        touch(DONE / "hindcast/{batch}.done"),
    log:
        LOGS / "hindcast/{batch}.log",
    benchmark:
        LOGS / "hindcast/{batch}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=jobs.minutes("hindcast"),
    params:
        python=PYTHON,
        ticket=jobs.ticket("hindcast"),
    shell:
        RUN
