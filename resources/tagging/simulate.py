"""Simulate the tagged fish of this example, one at a time. Run it to write the files again."""

from collections import Counter
from pathlib import Path

import numpy as np

PARR = {"S": 0.7, "p": 0.5, "r": 0.1, "R": 0.3, "R'": 0.15, "F": 0.8, "F'": 0.2}
SMOLTS = {"S": [0.85, 0.7, 0.9, 0.8, 0], "p": [0.4, 0.3, 0.5, 0.6, 0], "F": 1}


def history(rates, first, occasions, random):
    """MARK's pairs for one fish. A rate is a number or one for each interval, and 0 if absent."""

    def happens(name, interval):
        rate = rates.get(name, 0)
        return random.random() < (rate[interval] if isinstance(rate, list) else rate)

    text, caught, catchable = "00" * first, True, True
    for interval in range(first, occasions):
        text += "1" if caught else "0"
        if not happens("S", interval):
            text += "1" if happens("r", interval) else "2" if happens("R'", interval) else "0"
            break
        text += "2" if happens("R", interval) else "0"
        catchable = happens("F" if catchable else "F'", interval)
        caught = catchable and happens("p", interval)
    return text.ljust(2 * occasions, "0")


def histories(rates, tagged, random):
    """The number of fish with each history. `tagged` gives the new fish at each occasion."""
    return Counter(
        history(rates, first, len(tagged), random)
        for first, fish in enumerate(tagged)
        for _ in range(fish)
    )


if __name__ == "__main__":
    folder, random = Path(__file__).parent, np.random.default_rng(1)
    parr = histories(PARR, [500, 500, 500, 500, 0], random)
    lines = [f"{text} {fish};\n" for text, fish in sorted(parr.items())]
    (folder / "parr.inp").write_text("".join(["/* Simulated fish: see README.md */\n", *lines]))
    smolts = histories(SMOLTS, [3000, 0, 0, 0, 0], random)
    lines = [f"{text[::2]},{fish}\n" for text, fish in sorted(smolts.items())]
    (folder / "smolts.csv").write_text("".join(["history,frequency\n", *lines]))
