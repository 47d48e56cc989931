"""A life cycle whose rates vary from year to year, and from draw to draw."""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.engine.paths.random_streams import Block
from salmonpva.engine.paths.tally import Paths
from salmonpva.models.life_cycle.cycle import (
    SPAWNERS,
    Cycle,
    CycleSettings,
    Estimated,
    Resampled,
    Stage,
    Stated,
)
from salmonpva.models.life_cycle.stages import Rates, Year, by_origin, live, warm_up
from salmonpva.models.life_cycle.start import past_brood
from salmonpva.models.life_cycle.steady import each_class, typical_rates


def project(cycle: Cycle, settings: CycleSettings, years: int, block: Block) -> Paths:
    typical, all_years = typical_rates(cycle), warm_up(cycle) + years
    varying = [block.keep(f"stage {s.name}", _varying, s, all_years, block) for s in cycle.stages]
    fixed = {stage.name: _drawn(stage, typical[stage.name], block) for stage in cycle.stages}

    def rates_in(year: int) -> Year:
        rates = {}
        for stage, found in zip(cycle.stages, varying, strict=True):
            values = {
                name: each[year]
                if name in ("timing", "process_error")
                else each_class(each[year], stage)
                for name, each in found.items()
            }
            rates[stage.name] = replace(fixed[stage.name], **values)
        return rates

    past = block.keep("past", past_brood, cycle, settings.start)
    fish = live(cycle, settings, years, rates_in, past, block.width)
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
    for name in ("survival", "eggs", "repeat"):
        rate, purpose = getattr(stage, name), f"stage {stage.name} {name}"
        if isinstance(rate, Resampled):
            found[name] = rate.values[_rows(stage, rate.years, years, block)][:, None]
        elif isinstance(rate, Stated) and rate.sd.any():
            each = [
                _sample(
                    mean,
                    sd,
                    name == "eggs",
                    block.streams.generator(f"{purpose} {age}"),
                    (years, block.width),
                ).astype(np.float32)
                for age, (mean, sd) in enumerate(zip(rate.mean, rate.sd, strict=True))
            ]
            found[name] = np.stack(each, axis=1)
        elif isinstance(rate, Estimated) and rate.sigma is not None:
            found["process_error"] = np.exp(
                block.normal(purpose, years) * block.each_path(rate.sigma)
            )
    if stage.timing_years is not None:
        rows = _rows(stage, stage.timing_years, years, block)
        found["timing"] = stage.timing.astype(np.float32)[rows].transpose(0, 2, 1)
    return found


def _rows(stage: Stage, recorded: Ints, years: int, block: Block) -> Ints:
    """Resample rows of one of the stage's records, as years × paths, each equally likely.

    The stage's records share one drawn year. A record that lacks that year draws another.
    """
    rates = (stage.survival, stage.eggs, stage.repeat)
    records = [rate.years for rate in rates if isinstance(rate, Resampled)] + [stage.timing_years]
    every = np.unique(np.concatenate([each for each in records if each is not None]))
    drawn = block.pick(f"stage {stage.name} row", years, every.size)
    if recorded.size == every.size:
        return drawn
    own = block.pick(f"stage {stage.name} row of {recorded.tolist()}", years, recorded.size)
    return np.where(np.isin(every, recorded)[drawn], np.searchsorted(recorded, every)[drawn], own)


def _sample(
    mean: float, sd: float, unbounded: bool, random: np.random.Generator, shape: tuple[int, int]
) -> Floats:
    if sd <= 1e-9 * mean:
        return np.full(shape, mean)
    if unbounded:
        return random.gamma((mean / sd) ** 2, sd**2 / mean, shape)
    concentration = max(mean * (1 - mean) / sd**2 - 1, 1e-9)
    return random.beta(mean * concentration, (1 - mean) * concentration, shape)
