"""Random streams that depend on what they are for, never on the order in which jobs run."""

import hashlib
import json

import numpy as np

from salmonpva.base.names import fold


def stream(seed: int, population: str, *purpose: str | int) -> np.random.Generator:
    label = json.dumps([seed, fold(population), *purpose])
    # The digest as 32-bit words, least significant first. NumPy splits a Python integer slowly.
    entropy = np.frombuffer(hashlib.sha256(label.encode()).digest()[::-1], "<u4")
    return np.random.Generator(np.random.PCG64(entropy))
