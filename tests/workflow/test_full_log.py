import logging
import sys
from types import SimpleNamespace

import pytest

from snakemake_logger_plugin_salmonpva import LogHandler


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("verbose", [False, True])
def test_a_log_file_on_a_full_disk_gives_a_traceback_only_if_asked(verbose, monkeypatch, capsys):
    monkeypatch.setattr(logging, "raiseExceptions", True)
    LogHandler(SimpleNamespace(dryrun=False, verbose=verbose, printshellcmds=False), None)
    log = logging.FileHandler("/dev/full")
    log.emit(logging.makeLogRecord({"msg": "a line"}))
    with pytest.raises(OSError, match="No space"):
        log.close()
    assert ("Traceback" in capsys.readouterr().err) == verbose
