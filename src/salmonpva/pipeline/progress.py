"""A line now and then, in place of Snakemake's dozen for each job. Its log file keeps them all."""

import logging
import time
from collections import Counter
from datetime import timedelta
from typing import Any

_ROUTINE_EVENTS = {"job_info", "group_info", "job_started", "job_finished", "shellcmd"}
_ROUTINE_WORDS = ("Select jobs to execute", "Complete log", "Elapsed time")
_LONGEST_SILENCE = 30  # seconds, so long as jobs are finishing


def show_progress(workflow: Any) -> None:
    for handler in workflow.logger_manager.logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.addFilter(_Progress(workflow.dag, handler.stream))


class _Progress(logging.Filter):
    def __init__(self, dag: Any, stream: Any) -> None:
        self.stream = stream
        self.rules = {job.jobid: job.rule.name for job in dag.needrun_jobs() if job.output}
        self.planned, self.done = Counter(self.rules.values()), Counter[str]()
        self.started = self.spoke = time.monotonic()
        self.tenths = 0

    def filter(self, record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", ""))
        if event == "job_finished" and (rule := self.rules.get(getattr(record, "job_id", None))):
            self.done[rule] += 1
            self._speak()
        return record.levelno > logging.INFO or not (
            event in {*_ROUTINE_EVENTS, "progress"} or str(record.msg).startswith(_ROUTINE_WORDS)
        )

    def _speak(self) -> None:
        now, done, total = time.monotonic(), self.done.total(), len(self.rules)
        if 10 * done // total == self.tenths and now - self.spoke < _LONGEST_SILENCE:
            return
        self.spoke, self.tenths = now, 10 * done // total
        under_way = ", ".join(
            f"{rule} {count:,}/{self.planned[rule]:,}"
            for rule, count in self.done.items()
            if count < self.planned[rule]
        )
        line = f"{timedelta(seconds=round(now - self.started))}  {done:,} of {total:,} jobs done"
        print(line + (f" ({under_way})" if under_way else ""), file=self.stream, flush=True)
