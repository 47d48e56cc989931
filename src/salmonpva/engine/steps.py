"""A setting that changes in stated years. Each function here also takes one that does not."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from salmonpva.base import limits
from salmonpva.engine.analysis import Unsupported

T = TypeVar("T")


@dataclass(frozen=True)
class Steps(Generic[T]):
    before: T
    steps: tuple[tuple[int, T], ...]  # each from its year on, in order
    last_year: int  # projected year 1 follows it


def scheduled(
    given: Any, default: T | Steps[T], last_year: int, convert: Callable[[Any], T]
) -> T | Steps[T]:
    """A config's value, or its `{from: {year: value}}`. `default` holds before the first year."""
    if not (isinstance(given, dict) and "from" in given):
        return convert(given)
    if not last_year and max(given["from"]) >= limits.FIRST_YEAR:
        raise Unsupported(
            "with no counts there is no calendar, so a schedule must count its years from 1"
        )
    steps = {
        year + last_year * (year < limits.FIRST_YEAR): convert(value)
        for year, value in given["from"].items()
    }
    return over(default, steps, last_year)


def over(base: T | Steps[T], steps: dict[int, T], last_year: int) -> Steps[T]:
    """Return a schedule that follows `base` until the first of these steps."""
    if isinstance(base, Steps):
        steps, base = {y: v for y, v in base.steps if y < min(steps)} | steps, base.before
    return Steps(base, tuple(sorted(steps.items())), last_year)


def by_year(setting: T | Steps[T], years: int) -> list[T]:
    if not isinstance(setting, Steps):
        return [setting] * years
    values = [setting.before] * years
    for year, value in setting.steps:
        first = min(max(year - setting.last_year - 1, 0), years)
        values[first:] = [value] * (years - first)
    return values


def value_in(setting: T | Steps[T], year: int | None = None) -> T:
    """Return the value in a projected year, counted from 0, or by default the final value."""
    return each_step(setting)[-1] if year is None else by_year(setting, year + 1)[-1]


def each_step(setting: T | Steps[T]) -> list[T]:
    """The values that a long projection meets, in order."""
    if not isinstance(setting, Steps):
        return [setting]
    return [value for _, value in _spans(setting)]


def times(setting: float | Steps[float], factor: float) -> float | Steps[float]:
    if not isinstance(setting, Steps):
        return setting * factor
    steps = tuple((year, value * factor) for year, value in setting.steps)
    return replace(setting, before=setting.before * factor, steps=steps)


def in_words(setting: T | Steps[T], words: Callable[[T], str]) -> str:
    if not isinstance(setting, Steps):
        return words(setting)
    spans, unit = dict(_spans(setting)), "" if setting.last_year else "year "
    return "; ".join(
        f"in {unit}{year}, {words(value).replace(' every year', '')}"
        if year + 1 in spans
        else f"from {unit}{year}, {words(value)}"
        for year, value in spans.items()
    )


def _spans(setting: Steps[T]) -> list[tuple[int, T]]:
    first = setting.last_year + 1
    spans = {first: setting.before} | {max(year, first): value for year, value in setting.steps}
    pairs = list(spans.items())
    return [pair for place, pair in enumerate(pairs) if not place or pair[1] != pairs[place - 1][1]]
