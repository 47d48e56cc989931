"""Make the tables and reports of ./config.yaml in one process, and print their CPU seconds.

That is a study's work with no imports and no scheduling.
"""

import importlib
import pkgutil
import time
from collections.abc import Iterator
from functools import cache

from salmonpva import api, models
from salmonpva.engine.summary import Summary
from salmonpva.study.gather import write_tables
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.report.group.document import group_report
from salmonpva.study.report.population import population_report


def summaries(study: api.Study) -> Iterator[Summary]:
    for name in sorted(study.populations):
        summary = study._summary(name)
        report = population_report(summary, study._plan.front, "")
        report.html(), report.pdf()
        yield summary


def groups(study: api.Study) -> Iterator[GroupSummary]:
    for name in study.groups:
        summary = study._group(name)
        report = group_report(summary, study._plan.front, "")
        report.html(), report.pdf()
        yield summary


if __name__ == "__main__":
    for module in pkgutil.walk_packages(models.__path__, "salmonpva.models."):
        importlib.import_module(module.name)
    started, study = time.process_time(), api.load_study("config.yaml")
    study._fitted, study._summary = cache(study._fitted), cache(study._summary)
    write_tables(study._plan.record, [], summaries(study), ".", groups(study))
    print(time.process_time() - started)
