"""Priors estimated from real runs. `benchmarks/learn_priors.py` writes the file."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from salmonpva.base.names import fold

FILE = Path(__file__).with_name("priors.json")
# The streams that the priors come from are noisier than a whole population counted at a weir. So
# this share of the prior on variability is not learned, which allows for a less variable record.
QUIET_SHARE = 0.25


@cache
def learned() -> dict[str, Any]:
    return json.loads(FILE.read_text(encoding="utf-8"))


def species_among(priors: dict[str, Any], species: str) -> str:
    """The key of the species' own prior, or "any" where it has none."""
    return next((name for name in priors if name in fold(species)), "any")
