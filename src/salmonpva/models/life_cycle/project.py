"""A life cycle whose rates vary from year to year, and from draw to draw."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.paths.chance import Block
from salmonpva.engine.paths.tally import Paths
from salmonpva.models.life_cycle.cycle import (
    SPAWNERS,
    Cycle,
    CycleFuture,
    Estimated,
    Resampled,
    Stage,
    Stated,
)
from salmonpva.models.life_cycle.stages import Rates, Year, by_origin, live, warm_up
from salmonpva.models.life_cycle.steady import each_class, eggs_per_spawner, typical_rates


def project(cycle: Cycle, future: CycleFuture, years: int, block: Block) -> Paths:
    typical, all_years = typical_rates(cycle), warm_up(cycle) + years
    varying = block.keep(
        "rates", years, lambda: [_varying(stage, all_years, block) for stage in cycle.stages]
    )
    fixed = {stage.name: _drawn(stage, typical[stage.name], block) for stage in cycle.stages}

    def rates_in(year: int) -> Year:
        rates = {}
        for stage, found in zip(cycle.stages, varying, strict=True):
            values = {
                name: each[year] if name in ("timing", "luck") else each_class(each[year], stage)
                for name, each in found.items()
            }
            rates[stage.name] = replace(fixed[stage.name], **values)
        return rates

    past_eggs = np.array([future.start * eggs_per_spawner(cycle)])
    fish = live(cycle, future, years, rates_in, past_eggs, block.width)
    yearly = {
        (name, origin): values
        for name, stage in fish.items()
        for origin, values in by_origin(stage[:, :, : block.detailed]).items()
    }
    return Paths(fish[SPAWNERS][0], yearly if block.detailed else {})


def _drawn(stage: Stage, rates: Rates, block: Block) -> Rates:
    if not isinstance(estimated := stage.survival, Estimated):
        return rates
    capacity = rates.capacity if estimated.capacity is None else estimated.capacity[block.draw]
    return replace(rates, survival=estimated.survival[None, block.draw], capacity=capacity)


def _varying(stage: Stage, years: int, block: Block) -> dict[str, Floats]:
    """The rates that change from year to year, each with years first and paths last."""
    found = {}
    # One stage's records share their pick, so those of the same years stay together.
    row = f"stage {stage.name} row"
    for name in ("survival", "eggs", "repeat"):
        rate, purpose = getattr(stage, name), f"stage {stage.name} {name}"
        if isinstance(rate, Resampled):
            found[name] = rate.values[block.pick(row, years, rate.values.size)][:, None]
        elif isinstance(rate, Stated) and rate.sd.any():
            each = [
                _sample(
                    mean,
                    sd,
                    name == "eggs",
                    block.chance.generator(f"{purpose} {age}"),
                    (years, block.width),
                ).astype(np.float32)
                for age, (mean, sd) in enumerate(zip(rate.mean, rate.sd, strict=True))
            ]
            found[name] = np.stack(each, axis=1)
        elif isinstance(rate, Estimated) and rate.sigma is not None:
            found["luck"] = np.exp(block.normal(purpose, years) * block.each_path(rate.sigma))
    if len(stage.timing) > 1:
        rows = block.pick(row, years, len(stage.timing))
        found["timing"] = stage.timing.astype(np.float32)[rows].transpose(0, 2, 1)
    return found


def _sample(
    mean: float, sd: float, unbounded: bool, random: np.random.Generator, shape: tuple[int, int]
) -> Floats:
    if sd <= 1e-9 * mean:
        return np.full(shape, mean)
    if unbounded:
        return random.gamma((mean / sd) ** 2, sd**2 / mean, shape)
    concentration = max(mean * (1 - mean) / sd**2 - 1, 1e-9)
    return random.beta(mean * concentration, (1 - mean) * concentration, shape)
