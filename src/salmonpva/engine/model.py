"""What a model offers the engine: one module for each step."""

from dataclasses import dataclass, field
from typing import Any

from salmonpva.base.parts import Part


@dataclass(frozen=True, kw_only=True)
class Model:
    """The functions that each module must define are listed beside it.

    `inputs` are a `Run`'s and `settings` a `Scenario`'s. Both are the model's own dataclasses.
    """

    # fit(history, analysis, shared, tables) returns the `Run`s. `shared` holds the values of the
    # shared fits that the analysis needs, by name.
    fit: Part[Any]
    # project(inputs, settings, years, block) returns that block's `Paths`.
    project: Part[Any]
    # of_analysis(analysis, runs) and of_scenario(settings, inputs) each return settings in plain
    # words, by their titles.
    describe: Part[Any]
    # prepare(history, analysis) adds what the fit will use to the history's samples and tables.
    prepare: Part[Any] | None = None
    # tabulate(analysis, fitted, outcomes, tables) adds the model's own tables to those of risk.
    outcomes: Part[Any] | None = None
    # unsupported(history, analysis) says why a record that was cut short cannot be fitted, or is
    # None. told(settings, history, run, years) returns the settings with what a forecast may know
    # of those later years.
    hindcast: Part[Any] | None = None
    adjustable: bool = False  # its settings can be `scaled`, and `varied` in their harvest
    maps_viability: bool = False  # with its targets, over survival and capacity
    curve_titles: dict[str, str] = field(default_factory=dict)
