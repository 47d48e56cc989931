# Takes finished tables and pages from under work/. Moves each over the one that it replaces.
# `update` keeps Snakemake from deleting the old one first, or when the job fails.


rule publish_report:
    """Put one population's report in its place."""
    input:
        jobs.finished("reports/{population}.html", "reports/{population}.pdf"),
    output:
        html=report(
            update(RESULTS / "reports/{population}.html"),
            "../captions/population.rst",
            category="Populations",
            labels={"population": "{population}"},
        ),
        pdf=update(RESULTS / "reports/{population}.pdf"),
    log:
        LOGS / "publish/reports/{population}.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing("reports/{population}.html", "reports/{population}.pdf"),
    shell:
        PUBLISH


rule publish_group:
    """Put one group's report in its place."""
    input:
        jobs.finished("reports/groups/{group}.html", "reports/groups/{group}.pdf"),
    output:
        html=report(
            update(RESULTS / "reports/groups/{group}.html"),
            "../captions/group.rst",
            category="Groups",
            labels={"group": "{group}"},
        ),
        pdf=update(RESULTS / "reports/groups/{group}.pdf"),
    log:
        LOGS / "publish/reports/groups/{group}.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing("reports/groups/{group}.html", "reports/groups/{group}.pdf"),
    shell:
        PUBLISH


rule publish_analysis:
    """Put the report of one analysis of tagged fish in its place."""
    input:
        jobs.finished("reports/analyses/{analysis}.html", "reports/analyses/{analysis}.pdf"),
    output:
        html=report(
            update(RESULTS / "reports/analyses/{analysis}.html"),
            "../captions/analysis.rst",
            category="Analyses",
            labels={"analysis": "{analysis}"},
        ),
        pdf=update(RESULTS / "reports/analyses/{analysis}.pdf"),
    log:
        LOGS / "publish/reports/analyses/{analysis}.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing("reports/analyses/{analysis}.html", "reports/analyses/{analysis}.pdf"),
    shell:
        PUBLISH


rule index:
    """Put the index in its place."""
    input:
        jobs.finished("index.html"),
    output:
        html=report(update(RESULTS / "index.html"), "../captions/index.rst", category="Overview"),
    log:
        LOGS / "publish/index.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing("index.html"),
    shell:
        PUBLISH


rule write_tables:
    """Put the tables in their places."""
    input:
        jobs.finished(),
    output:
        tables=[report(update(t), "../captions/table.rst", category="Tables") for t in jobs.tables],
    log:
        LOGS / "publish/tables.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing(),
    shell:
        PUBLISH


rule publish_draws:
    """Put one analysis's parameter draws in their place."""
    input:
        jobs.finished("tables/draws/{analysis}.csv"),
    output:
        table=report(
            update(RESULTS / "tables/draws/{analysis}.csv"),
            "../captions/table.rst",
            category="Tables",
        ),
    log:
        LOGS / "publish/tables/draws/{analysis}.log",
    localrule: True
    params:
        python=PYTHON,
        source=jobs.placing("tables/draws/{analysis}.csv"),
    shell:
        PUBLISH
