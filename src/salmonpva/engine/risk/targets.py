"""Search for the value of a setting that gives a chosen risk, on common random numbers."""

from typing import Any

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.analysis import Fitted, Target
from salmonpva.engine.risk.reprojection import Reprojection
from salmonpva.engine.tables import TARGETS_TABLE, VIABILITY_TABLE

# Each runs from the riskiest value to the safest. Risk need not be monotonic, since a very
# productive Ricker population swings wildly, so the first value that is safe enough is taken.
SEARCHED = {
    "survival": np.geomspace(0.02, 50, 21),
    "capacity": np.geomspace(0.001, 1000, 19),
    "harvest": np.linspace(0.99, 0, 12),
    "start": np.geomspace(1, 1e9, 19),
}
_TURNS = "Beyond that the risk rises again, as happens when large runs crowd out their young."
PILOT_PATHS = 4_000
VIABILITY_SURVIVAL, VIABILITY_CAPACITY = 2 ** np.linspace(-2, 2, 13), 2 ** np.linspace(-3, 3, 7)


def search(reprojection: Reprojection, target: Target) -> Row:
    """Bracket the value with a pilot sample of paths, then refine it with all the paths."""
    vary, coarse = target.vary, SEARCHED[target.vary]

    def values_at(places: Floats) -> Floats:
        steps = np.arange(coarse.size)
        if vary == "harvest":
            return np.interp(places, steps, coarse)
        return np.exp(np.interp(places, steps, np.log(coarse)))

    def narrowed(places: Floats, paths: int | None) -> tuple[Floats, Floats] | None:
        """Return the first two adjacent grid positions that bracket the target, and risks."""
        risks = reprojection.along(target, values_at(places), paths)
        first = int(np.argmax(risks <= target.risk))
        return (places[first - 1 : first + 1], risks[first - 1 : first + 1]) if first else None

    def safe_until(place: float) -> float | None:
        """Return the last safe value beyond `place`, if risk clearly exceeds the target again."""
        clearly = target.risk + 3 * np.sqrt(target.risk * (1 - target.risk) / PILOT_PATHS)
        if not (worse := everywhere[(everywhere > place) & (pilot > clearly)]).size:
            return None
        places = np.linspace(max(place, worse[0] - 2), worse[0], 17)
        safe = places[reprojection.along(target, values_at(places), PILOT_PATHS) <= target.risk]
        return float(values_at(safe[-1:] if safe.size else places[:1])[0])

    everywhere, found = np.arange(coarse.size, dtype=float), None
    pilot = reprojection.along(target, coarse, PILOT_PATHS)
    if first := int(np.argmax(pilot <= target.risk)):
        rough = everywhere[first - 1 : first + 1], pilot[first - 1 : first + 1]
        finer = narrowed(np.linspace(first - 1, first, 9), PILOT_PATHS) or rough
        guess = np.interp(target.risk, finer[1][::-1], finer[0][::-1])
        for reach in (0.1, 0.4, 1.5):
            if found := narrowed(
                np.clip(guess + np.array([-reach, 0, reach]), 0, coarse.size - 1), None
            ):
                break
    if not found:
        # Near an end of the range, the pilot's sampling error may have hidden a solution.
        ends = everywhere[[0, max(1, np.flatnonzero(pilot == pilot.min())[-1])]]
        risks = reprojection.along(target, values_at(ends))
        if risks[0] <= target.risk and (limit := safe_until(0)) is not None:
            note = f"The target is met at every value tried up to {_setting(vary, limit)}. {_TURNS}"
            return {"value": None, "limit": limit, "note": note}
        if risks[0] <= target.risk or risks[1] > target.risk:
            return {"value": None, "limit": None, "note": _why_not(target, values_at(ends), risks)}
        found = (ends, risks)
    # Straight-line interpolation is safe once the two risks are close, or the two places are.
    while (
        found[1][0] - found[1][1] > 0.2 * min(target.risk, 1 - target.risk)
        and np.ptp(found[0]) > 1e-3
    ):
        places, risks = found
        middle = places.mean(keepdims=True)
        risk = reprojection.along(target, values_at(middle))
        kept = 0 if risk[0] <= target.risk else 1
        order = slice(None, None, 1 - 2 * kept)
        found = (np.append(places[kept], middle)[order], np.append(risks[kept], risk)[order])
    place = np.interp([target.risk], found[1][::-1], found[0][::-1])
    limit, notes = safe_until(place[0]), []
    if reprojection.risks([target.criterion], [{}])[0, 0] <= target.risk:
        notes.append("This scenario meets the target already.")
    if limit is not None:
        notes.append(f"The target is met only from there to {_setting(vary, limit)}. {_TURNS}")
    return {"value": float(values_at(place)[0]), "limit": limit, "note": " ".join(notes)}


def _setting(vary: str, value: float) -> str:
    forms = {
        "harvest": f"a harvest rate of {value:.0%}",
        "start": f"a start of {value:,.0f} spawners",
    }
    return forms.get(vary, f"{vary} multiplied by {value:.3g}")


def _why_not(target: Target, values: Floats, risks: Floats) -> str:
    riskiest, safest = (_setting(target.vary, value) for value in values)
    if risks[0] <= target.risk:
        return f"The target is met at every value tried, even with {riskiest}."
    least = "over 99%" if risks[1] > 0.99 else f"about {risks[1] * 100:.2g}%"
    return f"No value reaches the target. The least risk found is {least}, with {safest}."


def tabulate_targets(fitted: Fitted) -> ResultTables:
    tables = ResultTables()
    for analysis in fitted.assessment.analyses:
        for rrs in analysis.rrs if analysis.targets else ():
            for scenario in analysis.scenarios:
                labels = {"analysis": analysis.name, "rrs": rrs, "scenario": scenario.name}
                reprojection = Reprojection(fitted, analysis, rrs, scenario)
                for name, target in analysis.targets.items():
                    asked = vars(target)
                    tables.add(
                        TARGETS_TABLE,
                        **labels,
                        target=name,
                        **asked,
                        **search(reprojection, target),
                    )
                if analysis.model.maps_viability:
                    criterion = next(iter(analysis.targets.values())).criterion
                    _viability(reprojection, criterion, labels, tables)
    return tables


def _viability(
    reprojection: Reprojection, criterion: str, labels: dict[str, Any], tables: ResultTables
) -> None:
    """Risk over a grid of survival and capacity, around the scenario's own values."""
    settings = reprojection.scenario.settings
    grid = np.meshgrid(
        VIABILITY_SURVIVAL * settings.level("survival"),
        VIABILITY_CAPACITY * settings.level("capacity"),
    )
    survival, capacity = (axis.ravel() for axis in grid)
    changes = [
        {"survival": s, "capacity": c}
        for s, c in zip(survival.tolist(), capacity.tolist(), strict=True)
    ]
    risks = reprojection.risks([criterion], changes, PILOT_PATHS)[0]
    tables.add(
        VIABILITY_TABLE,
        **labels,
        criterion=criterion,
        survival=survival,
        capacity=capacity,
        probability=risks,
    )
