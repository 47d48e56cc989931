"""The deterministic sensitivity of spawners to each rate of a life cycle, one at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import Row
from salmonpva.models.life_cycle.cycle import SPAWNERS, Cycle, CycleSettings, Stage, Stated
from salmonpva.models.life_cycle.stages import Rates, Year
from salmonpva.models.life_cycle.start import without_noise
from salmonpva.models.life_cycle.steady import typical_rates

CHANGES = (-0.5, -0.25, 0.25, 0.5)


@dataclass(frozen=True)
class Parameter:
    stage: str
    rate: str  # a field of Rates
    classes: slice
    route: tuple[int, str] | None = None  # its place among the stage's routes, and where it leads

    @property
    def labels(self) -> Row:
        first, last = self.classes.start, self.classes.stop
        years = "" if first is None else f"year_{first + 1}{'_on' * (last is None)}"
        rate = f"to_{self.route[1]}" if self.route else self.rate
        return {
            "parameter": "_".join(filter(None, (self.stage, rate, years))),
            "stage": self.stage,
            "rate": rate,
            "years": years or None,
        }

    def changed(self, rates: Year, change: float) -> tuple[Year, float]:
        """Return the new rates and the relative change made, since proportions are capped at 1."""
        own = rates[self.stage]
        values, ceiling = getattr(own, self.rate).copy(), np.array(np.inf)
        part = values[self.route[0], :, self.classes] if self.route else values[self.classes]
        if self.route:
            ceiling = part + (1 - values.sum(axis=0)[:, self.classes]).clip(0)
        elif self.rate in ("survival", "repeat"):
            ceiling = np.array(1.0)
        before = part.sum()
        part[...] = np.minimum(part * (1 + change), ceiling)
        made = part.sum() / before - 1 if before else 0
        return rates | {self.stage: replace(own, **{self.rate: values})}, float(made)


def _parameters(stage: Stage, rates: Rates) -> Iterator[Parameter]:
    whole = slice(None)
    if np.isfinite(rates.capacity[0]):
        yield Parameter(stage.name, "capacity", whole)
    listed = stage.survival.mean.size if isinstance(stage.survival, Stated) else 1
    if listed > 1:
        for age in range(listed):
            goes_on = age == listed - 1 and listed < stage.classes
            yield Parameter(stage.name, "survival", slice(age, None if goes_on else age + 1))
    elif (rates.survival < 1).any():
        yield Parameter(stage.name, "survival", whole)
    for rate in ("eggs", "repeat"):
        if getattr(stage, rate):
            yield Parameter(stage.name, rate, whole)
    # One route's share can change alone only in a stage where the remaining fish can stay.
    for route in enumerate(stage.routes) if stage.yearly else ():
        for classes in (slice(0, 1), slice(1, None)):
            yield Parameter(stage.name, "routes", classes, route)


def sensitivities(cycle: Cycle, settings: CycleSettings, years: int) -> list[Row]:
    """Return each rate's effect on mean natural spawners in the second half of the projection."""
    typical = {name: own.under(settings, name) for name, own in typical_rates(cycle).items()}
    parameters = [p for stage in cycle.stages for p in _parameters(stage, typical[stage.name])]
    trials = [parameter.changed(typical, change) for parameter in parameters for change in CHANGES]
    each = [typical, *(rates for rates, _ in trials)]
    side_by_side = {name: _side_by_side([rates[name] for rates in each]) for name in typical}
    unchanged = replace(settings, survival={}, capacity={}, harvest=0)
    fish = without_noise(cycle, unchanged, years, side_by_side, len(each))
    base, *others = fish[SPAWNERS][0, years // 2 :].mean(axis=0, dtype=float)
    if base < 1:
        return []
    responses = (np.array(others) / base - 1).reshape(-1, len(CHANGES))
    made: Floats = np.reshape([change for _, change in trials], responses.shape)
    return [
        parameter.labels | {"index": float(np.mean(response[real] / change[real]))}
        for parameter, response, change in zip(parameters, responses, made, strict=True)
        if (real := np.abs(change) > 1e-4).any()
    ]


def _side_by_side(each: list[Rates]) -> Rates:
    names = vars(each[0])
    return Rates(**{n: np.concatenate([getattr(r, n) for r in each], axis=-1) for n in names})
