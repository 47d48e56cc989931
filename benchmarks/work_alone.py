"""Make the tables and reports of ./config.yaml in one process, and print their CPU seconds.

That is a study's work with no imports and no scheduling.
"""

import time
from collections.abc import Iterator

from salmonpva import api
from salmonpva.base import plugins
from salmonpva.domain.analysis import Summary
from salmonpva.output.gather import write_tables
from salmonpva.report.pdf import to_pdf
from salmonpva.report.population import render_report


def summaries(study: api.Study) -> Iterator[Summary]:
    for name in study.populations:
        summary = study._summary(name)
        to_pdf(render_report(summary, study._plan.front, ""))
        yield summary


if __name__ == "__main__":
    for folder in ("fit.estimators", "fit.shared", "report.sections", "simulate.models"):
        plugins.load_all(f"salmonpva.{folder}")
    started, study = time.process_time(), api.load_study("config.yaml")
    write_tables(study._plan.record, [], summaries(study), ".")
    print(time.process_time() - started)
