"""A life cycle's settings in plain words."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from salmonpva.base.names import counted, listed
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.steps import in_words
from salmonpva.models.life_cycle.cycle import (
    Change,
    Cycle,
    CycleSettings,
    Estimated,
    Resampled,
    Stage,
    Stated,
)


def of_analysis(analysis: Analysis, ensembles: list[Ensemble]) -> dict[str, str]:
    cycle: Cycle = ensembles[0].inputs
    stages = {f"Stage: {_name(stage.name)}": _stage(stage) for stage in cycle.stages}
    return stages | {"Females": f"{100 * cycle.female_share:g}% of young"}


def of_scenario(settings: CycleSettings, cycle: Cycle) -> dict[str, str]:
    words = {"Start": f"{settings.start:,.0f} spawners"}
    changes = {"survival": settings.survival, "capacity": settings.capacity}
    if text := "; ".join(f"{rate} {_factors(each)}" for rate, each in changes.items() if each):
        words["Changes"] = text
    if settings.harvest:
        words["Harvest"] = in_words(
            settings.harvest, lambda rate: f"{rate * 100:.3g}% of returning fish"
        )
    if hatchery := settings.hatchery:
        words["Hatchery broodstock"] = (
            f"{hatchery.broodstock:,g} {_name(hatchery.collects)} a year, and at most "
            f"{100 * hatchery.max_share:g}% of them"
        )
        words["Hatchery releases"] = (
            f"{hatchery.young_per_fish:,g} {_name(hatchery.releases)} for each fish taken, at age "
            f"{hatchery.age}"
        )
        words["Hatchery fish"] = (
            f"survival {_factors(hatchery.relative_survival) or 'as natural fish'}; "
            f"spawning success × {hatchery.rrs:g}"
        )
        words["Hatchery stops"] = {None: "never", 0: "at once"}.get(
            hatchery.stop_year, f"after year {hatchery.stop_year}"
        )
    return words


def _name(stage: str) -> str:
    return stage.replace("_", " ")


def _factors(factors: Mapping[str, Change]) -> str:
    return listed(
        f"{in_words(factor, '× {:g}'.format)} for {_name(stage) or 'the whole cycle'}"
        for stage, factor in factors.items()
    )


def _numbers(values: ArrayLike, digits: int = 3) -> str:
    return ", ".join(
        f"{value:,.0f}" if value >= 100 else f"{value:.{digits}g}" for value in np.ravel(values)
    )


def _rate(rate: object) -> str:
    if isinstance(rate, Resampled):
        return (
            f"{_numbers(rate.values.mean())} on average, drawn from"
            f" {counted(rate.values.size, 'year')}"
        )
    if isinstance(rate, Estimated):
        return f"{_numbers(np.median(rate.survival))}, from {rate.origin}"
    assert isinstance(rate, Stated)
    spread = f" (yearly sd {_numbers(rate.sd, 2)})" if rate.sd.any() else ""
    return _numbers(rate.mean) + " by year of age" * (rate.mean.size > 1) + spread


def _stage(stage: Stage) -> str:
    parts = [f"survival {_rate(stage.survival)}"]
    if np.isfinite(stage.capacity):
        parts.append(f"capacity {_numbers(stage.capacity)}")
    if stage.yearly:
        parts.append(f"fish stay up to {counted(stage.classes, 'year')}")
    elif len(stage.durations) > 1:
        drawn = f", drawn from {len(stage.timing)} years" if len(stage.timing) > 1 else ""
        parts.append(
            f"takes {listed(map(str, stage.durations), 'or')} years, in shares of "
            f"{_numbers(stage.timing.mean(axis=0), 2)}{drawn}"
        )
    elif stage.durations:
        parts.append(f"takes {counted(stage.durations[0], 'year')}")
    for target, (female, male) in stage.routes.items():
        if (female != male).any():
            parts.append(
                f"to {_name(target)}: females {_numbers(female)} and males {_numbers(male)}"
            )
        elif (female != 1).any():
            parts.append(f"to {_name(target)}: {_numbers(female)}")
    if stage.eggs:
        parts.append(f"eggs of a female {_rate(stage.eggs)}")
    if stage.repeat:
        parts.append(f"survival after spawning {_rate(stage.repeat)}")
    return "; ".join(parts)
