"""Productivity that drifts."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from salmonpva.config.method import HindcastSetting
from salmonpva.config.spawner_recruit import Curves, SpawnerRecruit
from salmonpva.domain.dynamic import CURVE, LEAST_COVERAGE


class Dynamic(SpawnerRecruit):
    """A Beverton-Holt curve whose productivity drifts, projected from its present state."""

    title: ClassVar[str] = "Drifting productivity"
    estimator: ClassVar[str] = "dynamic"
    least_coverage: ClassVar[float] = LEAST_COVERAGE
    fits_zeros: ClassVar[bool] = True

    method: Literal["dynamic"]
    curves: Annotated[Curves, Field(description=f"Only `{CURVE}`.")] = [CURVE]
    hindcast: HindcastSetting = None

    @model_validator(mode="after")
    def _is_the_tested_model(self) -> Self:
        if self.curves != [CURVE]:
            raise ValueError(
                f"this method fits the {CURVE} curve only; 'method: capm' fits the others"
            )
        if any(s.deviations == "residuals" for s in (self, *self.each_scenario().values())):
            raise ValueError(
                "'deviations: residuals' would count the drift twice; this method fits its own"
            )
        return self
