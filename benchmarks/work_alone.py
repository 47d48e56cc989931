"""Make the tables and reports of ./config.yaml in one process, and print their CPU seconds.

That is a study's work with no imports and no scheduling.
"""

import importlib
import pkgutil
import time
from collections.abc import Iterator

from salmonpva import api, models
from salmonpva.engine.analysis import Summary
from salmonpva.study.gather import write_tables
from salmonpva.study.report.population import population_report


def summaries(study: api.Study) -> Iterator[Summary]:
    for name in study.populations:
        summary = study._summary(name)
        report = population_report(summary, study._plan.front, "")
        report.html(), report.pdf()
        yield summary


if __name__ == "__main__":
    for module in pkgutil.walk_packages(models.__path__, "salmonpva.models."):
        importlib.import_module(module.name)
    started, study = time.process_time(), api.load_study("config.yaml")
    write_tables(study._plan.record, [], summaries(study), ".")
    print(time.process_time() - started)
