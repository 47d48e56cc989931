"""Tagged fish: their histories, and what is estimated from them."""

from dataclasses import dataclass, field

from salmonpva.base.arrays import Ints
from salmonpva.base.notes import Note

UNSEEN, FOUND_DEAD, RESIGHTED = 0, 1, 2
# Each method's parameters. The first is survival and the second is capture.
PARAMETERS = {"cjs": ("phi", "p"), "barker": ("S", "p", "r", "R", "R'", "F", "F'")}


@dataclass(frozen=True)
class Histories:
    """One row for each distinct history, and one column for each occasion."""

    caught: Ints
    between: Ints  # what was seen of the fish in the interval after each occasion
    fish: Ints
    lost: Ints  # 1 where the fish were not released after their last capture

    @property
    def occasions(self) -> int:
        return self.caught.shape[1]


@dataclass(frozen=True, kw_only=True)
class TagStudy:
    """The options of a survival analysis."""

    analysis: str
    method: str
    seed: int
    histories: Histories
    fixed: dict[str, float] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    lengths: tuple[float, ...] = ()  # of the intervals, if they are not all 1

    @property
    def intervals(self) -> int:
        """The number of intervals. Barker's model also has one after the last occasion."""
        return self.histories.occasions - (self.method == "cjs")


@dataclass(frozen=True)
class TwoSamples:
    """The options of an abundance estimate."""

    analysis: str
    marked: int
    caught: int
    recaptured: int
    notes: tuple[Note, ...] = ()


def model_names(method: str) -> dict[str, tuple[bool, bool]]:
    """Whether survival, and whether capture, changes with time in each model."""
    return {
        f"{PARAMETERS[method][0]}({'.t'[survival]})p({'.t'[capture]})": (survival, capture)
        for capture in (False, True)
        for survival in (False, True)
    }


def in_symbols(model: str) -> str:
    return model.replace("phi", "φ")
