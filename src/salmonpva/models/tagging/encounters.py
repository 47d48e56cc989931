"""The likelihood of capture histories under Barker's model; Cormack-Jolly-Seber is a special case.

A fish is catchable, alive elsewhere, or dead. Each capture shows its state, so a history splits
into independent spells, each from a release to the next capture or the end. Even many fish have few
distinct spells, so each is computed once.
"""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.models.tagging.marks import FOUND_DEAD, RESIGHTED, UNSEEN, Histories

# The rows of a table of rates, whose column t holds interval t and the capture that ends it.
RATES = ("S", "p", "r", "R", "R'", "F", "F'")
_STEP = 1e-30  # complex-step derivatives are exact
_OUTSIDE = 6  # the event of an interval that is no part of the spell


@dataclass(frozen=True)
class Spells:
    events: Ints  # spells × intervals: 2 × the sighting code, plus 1 if caught at the end
    fish: Ints

    @classmethod
    def of(cls, histories: Histories, intervals: int) -> "Spells":
        caught, occasions = histories.caught, np.arange(histories.occasions)
        then = np.pad(caught[:, 1:], ((0, 0), (0, 1)))
        events = (2 * histories.between + then).astype(np.int8)
        spell = caught.cumsum(axis=1)
        rows, starts = np.nonzero(released(histories)[:, :intervals])
        inside = (spell[rows] == spell[rows, starts][:, None]) & (occasions >= starts[:, None])
        each = np.ascontiguousarray(
            np.where(inside, events[rows], _OUTSIDE)[:, :intervals], np.int8
        )
        # As strings of bytes, rows sort many times faster.
        _, first, which = np.unique(each.view(f"V{intervals}").ravel(), True, True)
        return cls(each[first], np.bincount(which, histories.fish[rows]).astype(np.int64))


def released(histories: Histories) -> Flags:
    last = histories.caught.cumsum(axis=1) == histories.caught.sum(axis=1, keepdims=True)
    return (histories.caught == 1) & ~(last & (histories.lost[:, None] == 1))


def _steps(rates: Floats) -> Floats:
    """Intervals × events × from × to: the chance of the event and the change of state."""
    survival, capture, found, resighted, resighted_dying, stays, returns = rates
    steps = np.zeros((rates.shape[1], _OUTSIDE + 1, 3, 3), rates.dtype)
    for seen, living, dying in (
        (UNSEEN, 1 - resighted, (1 - found) * (1 - resighted_dying)),
        (FOUND_DEAD, 0, found),
        (RESIGHTED, resighted, (1 - found) * resighted_dying),
    ):
        for state, catchable in enumerate((stays, returns)):
            steps[:, 2 * seen + 1, state, 0] = survival * living * catchable * capture
            steps[:, 2 * seen, state, 0] = survival * living * catchable * (1 - capture)
            steps[:, 2 * seen, state, 1] = survival * living * (1 - catchable)
            steps[:, 2 * seen, state, 2] = (1 - survival) * dying
    steps[:, 2 * UNSEEN, 2, 2] = 1
    steps[:, _OUTSIDE] = np.eye(3)
    return steps


def _passes(spells: Spells, rates: Floats) -> tuple[Floats, list[Floats]]:
    """Return each spell's probability, and its log's derivatives by each interval's transitions."""
    steps = [step[events] for step, events in zip(_steps(rates), spells.events.T, strict=True)]
    ahead = [np.tile([1.0, 0, 0], (len(spells.fish), 1))]
    for step in steps:
        ahead.append(np.einsum("si,sij->sj", ahead[-1], step))
    chance = np.maximum(ahead.pop().sum(axis=1), 1e-300)
    behind, slopes = np.ones_like(ahead[0]) / chance[:, None], []
    for step in reversed(steps):
        slopes.append(np.einsum("si,sj->sij", ahead.pop(), behind).reshape(-1, 9))
        behind = np.einsum("sij,sj->si", step, behind)
    return chance, slopes[::-1]


def _step_slopes(rates: Floats) -> Floats:
    """Return the transition probabilities' derivatives, as intervals × events × steps × rates."""
    nudged = [_steps(rates + 1j * _STEP * row[:, None]).imag for row in np.eye(len(RATES))]
    return np.stack(nudged, axis=-1).reshape(rates.shape[1], -1, 9, len(RATES)) / _STEP


def deviance(spells: Spells, rates: Floats) -> tuple[float, Floats]:
    """−2 ln L, and its gradient by the rates."""
    chance, slopes = _passes(spells, rates)
    kinds = np.arange(_OUTSIDE + 1)[:, None]
    by_event = [
        ((events == kinds) * spells.fish) @ slope
        for events, slope in zip(spells.events.T, slopes, strict=True)
    ]
    gradient = np.einsum("tes,tesr->rt", np.array(by_event), _step_slopes(rates))
    return float(-2 * spells.fish @ np.log(chance)), -2 * gradient


def scores(spells: Spells, rates: Floats) -> Floats:
    """Spells × rates × intervals: the gradient of each spell's log chance."""
    each = zip(_passes(spells, rates)[1], _step_slopes(rates), spells.events.T, strict=True)
    return np.stack([np.einsum("ns,nsr->nr", a, b[events]) for a, b, events in each], axis=-1)
