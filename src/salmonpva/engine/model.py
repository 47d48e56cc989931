"""What a model offers the engine: one module for each step."""

from dataclasses import dataclass, field
from typing import Any

from salmonpva.base.lazy_module import LazyModule


@dataclass(frozen=True, kw_only=True)
class Model:
    """The functions that each module must define are listed beside it.

    `inputs` are an `Ensemble`'s and `settings` a `Scenario`'s. The model defines both types.
    """

    # fit(history, analysis, shared, tables) returns the `Ensemble`s. `shared` holds the values of
    # the shared fits that the analysis needs, by name.
    fit: LazyModule[Any]
    # project(inputs, settings, years, block) returns that block's `Paths`.
    project: LazyModule[Any]
    # of_analysis(analysis, ensembles) and of_scenario(settings, inputs) each return settings in
    # plain words, by their titles.
    describe: LazyModule[Any]
    # prepare(history, analysis) adds what the fit will use to the history's samples and tables.
    prepare: LazyModule[Any] | None = None
    # tabulate(analysis, fitted, outcomes, tables) adds the model's own tables to those of risk.
    outcomes: LazyModule[Any] | None = None
    # unsupported(history, analysis) says why a record that was cut short cannot be fitted, or is
    # None. conditioned(settings, history, ensemble, years) adds to the settings what a forecast may
    # know of those later years.
    hindcast: LazyModule[Any] | None = None
    adjustable: bool = False  # its settings can be `scaled`, and `varied` in their harvest
    maps_viability: bool = False  # with its targets, over survival and capacity
    curve_titles: dict[str, str] = field(default_factory=dict)
