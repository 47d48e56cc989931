"""`--logger salmonpva`: a line now and then, in place of Snakemake's dozen for each job.

Snakemake finds a logger plugin by its package's name. Its log file still keeps every line.
"""

import logging
import sys
import time
from collections import Counter
from datetime import timedelta

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_ROUTINE_EVENTS = {
    *(LogEvent.JOB_INFO, LogEvent.GROUP_INFO, LogEvent.JOB_STARTED, LogEvent.JOB_FINISHED),
    *(LogEvent.SHELLCMD, LogEvent.PROGRESS),
}
_ROUTINE_WORDS = ("Select jobs to execute", "Complete log", "Elapsed time", "Touching output")
_LONGEST_SILENCE = 30  # seconds, so long as jobs are finishing


class LogHandler(LogHandlerBase):  # type: ignore[misc]
    writes_to_stream, writes_to_file, needs_rulegraph = True, False, False
    has_filter = has_formatter = False  # so Snakemake adds its own

    def __post_init__(self) -> None:
        asked = self.common_settings
        # On a full disk, each line that Snakemake's log file cannot take would print a traceback.
        logging.raiseExceptions = bool(asked.verbose)
        self.in_full = asked.dryrun or asked.verbose or asked.printshellcmds
        self.rules: dict[int, str] = {}
        self.planned, self.done = Counter[str](), Counter[str]()
        self.started = self.spoke = time.monotonic()
        self.tenths = 0

    def emit(self, record: logging.LogRecord) -> None:
        fields = vars(record)
        event = fields.get("event")
        if event == LogEvent.RUN_INFO:
            self.planned = Counter(
                {r: n for r, n in fields.get("stats", {}).items() if r != "total"}
            )
        routine = event in _ROUTINE_EVENTS or str(record.msg).startswith(_ROUTINE_WORDS)
        if self.in_full or record.levelno > logging.INFO or not routine:
            self._say(self.format(record))
        elif event == LogEvent.JOB_INFO:
            self.rules[fields["jobid"]] = fields["rule_name"]
        elif event == LogEvent.JOB_FINISHED and self.planned:
            self.done[self.rules.get(fields.get("job_id", -1), "")] += 1
            self._show_progress()

    def _say(self, text: str) -> None:
        if text:
            print(text, file=sys.stdout if self.common_settings.stdout else sys.stderr, flush=True)

    def _show_progress(self) -> None:
        now, done, total = time.monotonic(), self.done.total(), self.planned.total()
        if 10 * done // total == self.tenths and now - self.spoke < _LONGEST_SILENCE:
            return
        self.spoke, self.tenths = now, 10 * done // total
        under_way = ", ".join(
            f"{rule} {count:,}/{self.planned[rule]:,}"
            for rule, count in self.done.items()
            if count < self.planned[rule]
        )
        line = f"{timedelta(seconds=round(now - self.started))}  {done:,} of {total:,} jobs done"
        self._say(line + (f" ({under_way})" if under_way else ""))
