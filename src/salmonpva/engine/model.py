"""What a model offers the engine: one module for each step."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from salmonpva.base.parts import Part

if TYPE_CHECKING:
    from salmonpva.base.arrays import Ints
    from salmonpva.base.tables import ResultTables
    from salmonpva.engine.analysis import Analysis, Fitted, Run, SharedResult
    from salmonpva.engine.history import History
    from salmonpva.engine.paths.chance import Block
    from salmonpva.engine.paths.tally import Paths
    from salmonpva.engine.risk.outcomes import Outcome


class Preparation(Protocol):
    def prepare(self, history: History, analysis: Analysis) -> None:
        """Add what the fit will use to the history's samples and tables."""


class Estimator(Protocol):
    def fit(
        self, history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
    ) -> list[Run]: ...


class Projection(Protocol):
    def project(self, inputs: Any, settings: Any, years: int, block: Block, /) -> Paths: ...


class Description(Protocol):
    """Settings in plain words, by their titles."""

    def of_analysis(self, analysis: Analysis, runs: list[Run]) -> dict[str, str]: ...
    def of_scenario(self, settings: Any, inputs: Any, /) -> dict[str, str]: ...


class Outcomes(Protocol):
    def tabulate(
        self, analysis: Analysis, fitted: Fitted, outcomes: list[Outcome], tables: ResultTables
    ) -> None:
        """Add the model's own tables to those of risk and projected spawners."""


class Hindcasting(Protocol):
    def unsupported(self, history: History, analysis: Analysis) -> str | None:
        """Why a record that was cut short cannot be fitted, if it cannot."""

    def told(self, settings: Any, history: History, run: Run, years: Ints) -> Any:
        """The settings, with what a forecast may know of these later years."""


class SharedEstimator(Protocol):
    def fit(self, options: Any, members: list[History], /) -> SharedResult: ...


@dataclass(frozen=True)
class Model:
    fit: Part[Estimator]
    project: Part[Projection]
    describe: Part[Description]
    prepare: Part[Preparation] | None = None
    outcomes: Part[Outcomes] | None = None
    hindcast: Part[Hindcasting] | None = None
    adjustable: bool = False  # its settings can be `scaled`, and `varied` in their harvest
