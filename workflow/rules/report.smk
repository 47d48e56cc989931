# Takes the summaries. Makes a report for each population, group and tagging analysis, and an index.
# Populations' reports are left till last, to keep the other cores busy while the tables are written.


if study.is_small:

    rule report:
        """Draw one population's report, as HTML and as PDF."""
        input:
            summaries=lambda w: study.of([named(w.stem, study.plan.assessments)], "summaries"),
            front=study.settings["front"],
        output:
            html=report(
                RESULTS / "reports/{stem}.html",
                "../captions/population.rst",
                category="Populations",
                labels={"population": "{stem}"},
            ),
            pdf=[RESULTS / "reports/{stem}.pdf"] if "pdf" in study.formats else [],
            receipt=RECEIPTS / "reports/{stem}.json",
        log:
            LOGS / "report/{stem}.log",
        benchmark:
            LOGS / "report/{stem}.tsv"
        priority: -1
        resources:
            mem_mb=growing(1000),
            runtime=growing(5),
        params:
            results=RESULTS,
        script:
            "../../scripts/report.py"

else:
    # A wildcard cannot stand for a list of outputs, so each batch has a rule of its own.
    for number, (batch, names) in enumerate(study.batches.items(), 1):

        rule:
            """Draw the reports of one batch of populations, as HTML and as PDF."""
            name:
                f"report_{number}"
            input:
                summaries=study.of(names, "summaries"),
                front=study.settings["front"],
            output:
                pages=[
                    (
                        report(page, "../captions/population.rst", category="Populations")
                        if page.suffix == ".html"
                        else page
                    )
                    for page in study.reports("reports", names)
                ],
                receipt=RECEIPTS / f"reports/{batch}.json",
            log:
                LOGS / f"report/{batch}.log",
            benchmark:
                LOGS / f"report/{batch}.tsv"
            priority: -1
            resources:
                mem_mb=growing(1000),
                runtime=growing(study.minutes(names)),
            params:
                results=RESULTS,
            script:
                "../../scripts/report.py"


rule group_report:
    """Draw one group's report."""
    input:
        summaries=lambda w: WORK
        / "_groups"
        / study.group_batch_of[named(w.stem, study.plan.groups)]
        / "summaries.npz",
        front=study.settings["front"],
    output:
        html=report(
            RESULTS / "reports/groups/{stem}.html",
            "../captions/group.rst",
            category="Groups",
            labels={"group": "{stem}"},
        ),
        pdf=[RESULTS / "reports/groups/{stem}.pdf"] if "pdf" in study.formats else [],
        receipt=RECEIPTS / "reports/groups/{stem}.json",
    log:
        LOGS / "group_report/{stem}.log",
    benchmark:
        LOGS / "group_report/{stem}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        results=RESULTS,
        group=lambda w: named(w.stem, study.plan.groups),
    script:
        "../../scripts/group_report.py"


rule analysis_report:
    """Draw the report of one analysis of tagged fish."""
    input:
        shared=lambda w: study.shared_fits([named(w.stem, study.analyses)]),
        front=study.settings["front"],
    output:
        html=report(
            RESULTS / "reports/analyses/{stem}.html",
            "../captions/analysis.rst",
            category="Analyses",
            labels={"analysis": "{stem}"},
        ),
        pdf=[RESULTS / "reports/analyses/{stem}.pdf"] if "pdf" in study.formats else [],
        receipt=RECEIPTS / "reports/analyses/{stem}.json",
    log:
        LOGS / "analysis_report/{stem}.log",
    benchmark:
        LOGS / "analysis_report/{stem}.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(5),
    params:
        results=RESULTS,
    script:
        "../../scripts/analysis_report.py"


rule index:
    """Set every population side by side."""
    input:
        summaries=study.of(study.plan.assessments, "summaries"),
        groups=[WORK / "_groups" / batch / "summaries.npz" for batch in study.group_batches],
        shared=study.shared_fits(name for name, fit in study.plan.shared.items() if not fit.members),
        record=study.settings["record"],
        front=study.settings["front"],
    output:
        html=report(RESULTS / "index.html", "../captions/index.rst", category="Overview"),
        receipt=RECEIPTS / "index.json",
    log:
        LOGS / "index/study.log",
    benchmark:
        LOGS / "index/study.tsv"
    resources:
        mem_mb=growing(1000),
        runtime=growing(5 + len(study.plan.assessments) // 30),
    params:
        results=RESULTS,
    script:
        "../../scripts/index.py"


if "pdf" not in study.formats:

    rule no_pdf:
        """Say why a PDF that was asked for by name cannot be made."""
        input:
            lambda w: start.plain_errors()(require_pdf)(),
        output:
            RESULTS / "reports/{path}.pdf",
