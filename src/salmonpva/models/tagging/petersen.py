"""Abundance from two samples: Lincoln and Petersen's estimate, and Chapman's form of it."""

import math

from salmonpva.base.names import counted
from salmonpva.base.notes import Note
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import SharedResult
from salmonpva.engine.history import History
from salmonpva.models.tagging.marks import TwoSamples
from salmonpva.models.tagging.tables import MARK_COUNTS_TABLE, MARKS_TABLE

_Z = 1.959964
_FEW_RECAPTURES = 7


def fit(samples: TwoSamples, members: list[History]) -> SharedResult:
    m, c, r = samples.marked, samples.caught, samples.recaptured
    tables, seen = ResultTables(), m + c - r
    missed = (m - r) * (c - r)
    lower, upper = _unseen_interval(m - r + 0.5, c - r + 0.5, r + 0.5)
    for model, unseen, variance in (
        ("lincoln_petersen", missed / r, m * c * missed / r**3),
        ("chapman", missed / (r + 1), (m + 1) * (c + 1) * missed / ((r + 1) ** 2 * (r + 2))),
    ):
        tables.add(
            MARKS_TABLE,
            analysis=samples.analysis,
            model=model,
            parameter="N",
            occasion=None,
            estimate=seen + unseen,
            se=math.sqrt(variance),
            lower=seen + min(lower, unseen),
            upper=seen + upper,
        )
    tables.add(
        MARK_COUNTS_TABLE,
        analysis=samples.analysis,
        occasion=[1, 2],
        new=[m, c - r],
        recaptured=[0, r],
    )
    tables.note(*samples.notes)
    if r < _FEW_RECAPTURES:
        message = f"With only {counted(r, 'recapture')}, the estimate is rough."
        tables.note(Note("warning", message, analysis=samples.analysis))
    return SharedResult(tables={"": tables})


def _unseen_interval(first_only: float, second_only: float, both: float) -> tuple[float, float]:
    """The transformed logit interval of the fish in neither sample, from counts plus a half.

    The estimate ± 1.96 standard errors misses too often, and can fall below the fish seen.
    """
    neither = first_only * second_only / both
    reach = math.exp(_Z * math.sqrt(1 / first_only + 1 / second_only + 1 / both + 1 / neither))
    return max(neither / reach - 0.5, 0), neither * reach - 0.5
