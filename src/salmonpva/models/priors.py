"""What real runs have taught the models. `benchmarks/learn_priors.py` writes the file."""

import json
from functools import cache
from pathlib import Path
from typing import Any

FILE = Path(__file__).with_name("priors.json")


@cache
def learned() -> dict[str, Any]:
    return json.loads(FILE.read_text(encoding="utf-8"))
