"""How a config states a rate of harvest or of other mortality."""

import dataclasses
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from salmonpva.base.strict import Fish, Rate, Strict, Year, mark_unknown, one_of, shape_of
from salmonpva.models.spawner_recruit.harvest import RULES, FixedRate, Recorded, Rule


class Period(Strict):
    """A range of years. Either end may be left open."""

    first: Annotated[Year | None, Field(description="The first year.")] = None
    last: Annotated[Year | None, Field(description="The last year.")] = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first and self.last and self.first > self.last:
            raise ValueError(f"'first' ({self.first}) is after 'last' ({self.last})")
        return self


_KEYS = {rule.__name__: [f.name for f in dataclasses.fields(rule)] for rule in RULES}  # type: ignore[arg-type]


def _form(given: Any) -> str | None:
    """A mapping belongs to the rule with which it shares the most keys."""
    if type(given) in RULES:
        return type(given).__name__
    if isinstance(given, dict):
        keys = {"mapping": list(Period.model_fields), **_KEYS}
        return max(keys, key=lambda name: len(given.keys() & keys[name]))
    return shape_of(given)


_SIMPLE = {"number": Rate, "word": Literal["recent", "observed", "max"], "mapping": Period}
_EXPECTED = "Give a rate, recent, observed, max, or {first, last}"
OtherMortality: Any = one_of(shape_of, _EXPECTED, **_SIMPLE)
Harvest: Any = one_of(
    _form,
    f"{_EXPECTED}, or a rule such as {{escapement_goal: 900}}",
    **_SIMPLE,
    **{
        rule.__name__: Annotated[
            rule, BeforeValidator(partial(mark_unknown, known=_KEYS[rule.__name__]))
        ]
        for rule in RULES
    },
)
HatcherySpawners: Any = one_of(
    shape_of,
    "Give none, recent, observed or a number of fish",
    number=Fish,
    word=Literal["none", "recent", "observed"],
)


def as_rule(setting: Any) -> Rule:
    """Convert a config value to a `Rule`. For hatchery spawners, a "rate" is a count of fish."""
    if setting == "none":
        return FixedRate(0)
    if isinstance(setting, float):
        return FixedRate(setting)
    if isinstance(setting, Period):
        return Recorded("observed", setting.first, setting.last)
    return Recorded(setting) if setting in ("recent", "observed", "max") else setting
