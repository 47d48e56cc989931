"""Viability from a model of every stage of life."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmonpva.base.strict import Listed, Name, Rate, Strict, Whole, one_of
from salmonpva.data.settings import Needs
from salmonpva.engine.settings import DrawCount, Projected, RecentOrNumber, Years, or_schedule
from salmonpva.models.life_cycle.cycle import WHOLE
from salmonpva.models.life_cycle.stage_settings import (
    HatcheryChanges,
    HatcheryConfig,
    Multiplier,
    StageConfig,
)
from salmonpva.models.life_cycle.stage_tables import stage_tables

# These limit stages × origins × years, which sets a job's memory, per scenario and in total.
_MOST_YEARS_AT_ONCE, _MOST_YEARS_IN_ALL = 4_500, 14_000


def _names_stages(given: Any) -> bool:
    return isinstance(given, dict) and not isinstance(given.get("from"), dict)


def _by_stage(form: Any) -> Any:
    return one_of(
        lambda given: "stages" if _names_stages(given) else "all",
        "",
        all=or_schedule(form),
        stages=dict[Name, or_schedule(form)],  # type: ignore[misc]
    )


_Survival: Any = _by_stage(Multiplier)
_Capacity: Any = _by_stage(Annotated[float, Field(ge=1e-6, le=1e6)])
_Harvest: Any = or_schedule(Rate)


class CycleProjection(Strict):
    """The settings that a life-cycle analysis shares with its scenarios."""

    years: Years = 100
    start: Annotated[
        RecentOrNumber,
        Field(description="Past spawners: a number, or `recent`, from the last five counts."),
    ] = "recent"


class CycleScenario(CycleProjection):
    """Changes to a life cycle, from the first projected year."""

    survival: Annotated[
        _Survival,
        Field(
            description=(
                "Multipliers by stage, with survival held at 1; or one on the fish that return to"
                " spawn. Each may be a [schedule](methods.md#schedules)."
            )
        ),
    ] = {}
    capacity: Annotated[
        _Capacity,
        Field(description="Multipliers by stage, or one for all. Each may be a schedule."),
    ] = {}
    harvest: Annotated[
        _Harvest, Field(description="A rate on the fish that return to spawn, or a schedule.")
    ] = 0.0
    hatchery: Annotated[HatcheryChanges | None, Field(description="Changes to the hatchery.")] = (
        None
    )

    def by_stage(self, setting: str) -> dict[str, Any]:
        """Return a setting's multipliers by stage. One that names no stage is under `WHOLE`."""
        given = getattr(self, setting)
        return given if _names_stages(given) else {WHOLE: given}


class LifeCycle(Projected, CycleProjection):
    """A chain of Beverton-Holt steps, from egg to spawner."""

    title: ClassVar[str] = "Life-cycle model"
    varies: ClassVar[tuple[str, ...]] = ("survival", "capacity", "harvest", "start")

    method: Literal["life_cycle"]
    stages: Annotated[
        dict[Name, StageConfig | None],
        Field(
            min_length=1,
            max_length=30,
            description="In order of life. Eggs enter the first, and criteria count `spawners`.",
        ),
    ]
    female_share: Annotated[float, Field(gt=0, le=1, description="Of all young.")] = 0.5
    hatchery: Annotated[HatcheryConfig | None, Field(description="A hatchery.")] = None
    populations: Annotated[
        list[Name], Listed, Field(description="The populations that it describes; by default all.")
    ] = []
    draws: Annotated[DrawCount, Field(description="Draws of the estimated rates.")] = 500
    replicates: Annotated[
        Whole | None, Field(ge=1, description="Paths for each draw; by default enough for 20,000.")
    ] = None
    scenarios: Annotated[
        dict[Name, CycleScenario | None], Field(description="Named changes to the projection.")
    ] = {}

    def each_stage(self) -> dict[str, StageConfig]:
        return {name: stage or StageConfig() for name, stage in self.stages.items()}

    def stages_for(self, vary: str) -> list[str]:
        return list(self.stages) if vary in ("survival", "capacity") else []

    def needs(self, name: str) -> Needs:
        return Needs(dict(stage_tables(name, self.each_stage())), unnamed=True)

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        series = len(self.stages) * (3 if self.hatchery else 1)
        years = [series * scenario.years for scenario in self.each_scenario().values()]
        if max(years) > _MOST_YEARS_AT_ONCE or sum(years) > _MOST_YEARS_IN_ALL:
            raise ValueError(
                f"stages × years (× 3 with a hatchery) may be at most {_MOST_YEARS_AT_ONCE:,} in a "
                f"scenario and {_MOST_YEARS_IN_ALL:,} in all; use fewer years or scenarios"
            )
        return self


METHODS = (LifeCycle,)
