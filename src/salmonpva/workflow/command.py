"""What Snakemake was asked to do, by its command line. It tells a workflow none of this."""

import re
import sys
from itertools import pairwise

_SWITCHES = "[npkrtfF]*"  # the short options that take no value, and so may be joined


def _has(pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in sys.argv[1:])


def only_looks() -> bool:
    """If this misses an option, the command takes the lock and does no other harm."""
    return _has(
        rf"-{_SWITCHES}n.*|-[SDl]|--(dry.*|list.*|l[uct]|(detailed-)?summary|(d3)?dag.*|.*graph.*)"
    ) or (_has("--report(=.*)?") and not _has("--report-after-run"))


def forces() -> bool:
    return _has(rf"-{_SWITCHES}[fFR].*|--force(all|run.*)?")


def is_silent() -> bool:
    return any(a in ("-q", "--quiet") and b == "all" for a, b in pairwise(sys.argv))
