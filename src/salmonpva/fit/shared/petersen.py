"""Abundance from two samples: Lincoln and Petersen's estimate, and Chapman's form of it."""

import math

from salmonpva.base.names import counted
from salmonpva.base.tables import Note, Tables
from salmonpva.domain.analysis import SharedResult
from salmonpva.domain.marks import TwoSamples
from salmonpva.reconstruct.history import History

_Z = 1.959964
_FEW_RECAPTURES = 7


def fit(samples: TwoSamples, members: list[History]) -> SharedResult:
    m, c, r = samples.marked, samples.caught, samples.recaptured
    tables, seen = Tables(), m + c - r
    missed = (m - r) * (c - r)
    for model, unseen, variance in (
        ("lincoln_petersen", missed / r, m * c * missed / r**3),
        ("chapman", missed / (r + 1), (m + 1) * (c + 1) * missed / ((r + 1) ** 2 * (r + 2))),
    ):
        # Lognormal in the fish never seen, so that it cannot fall below those that were.
        reach = math.exp(_Z * math.sqrt(math.log1p(variance / unseen**2))) if unseen else 1
        tables.add(
            "marks",
            analysis=samples.analysis,
            model=model,
            parameter="N",
            occasion=None,
            estimate=seen + unseen,
            se=math.sqrt(variance),
            lower=seen + unseen / reach,
            upper=seen + unseen * reach,
        )
    tables.add(
        "mark_counts", analysis=samples.analysis, occasion=[1, 2], new=[m, c - r], recaptured=[0, r]
    )
    cautions = {
        f"With only {counted(r, 'recapture')}, the estimate is rough.": (r < _FEW_RECAPTURES),
        "One sample holds every fish of the other, so the interval has no width.": not missed,
    }
    tables.note(
        *samples.notes,
        *(
            Note("warning", text, analysis=samples.analysis)
            for text, due in cautions.items()
            if due
        ),
    )
    return SharedResult(tables={"": tables})
