"""Draw the empirical model's parameters and current state, conditioned on the counts."""

from dataclasses import replace
from typing import Any

from salmonpva.base.arrays import interval
from salmonpva.base.notes import GRAVE, Note, each_year
from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.engine import lasting_trend
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.engine.tables import LASTING_TRENDS_TABLE
from salmonpva.models.counts.empirical.process import MEMORY, Options, Process, log_prior, widened
from salmonpva.models.counts.series import series_of
from salmonpva.models.counts.tables import EMPIRICAL_TABLE

_TESTED_COUNTS = 15
_SUMMARY_DRAWS = 2000  # the fewest draws that the summary tables are based on


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    options: Options = analysis.options
    assessment, last_year, notes = history.assessment, history.runs.last_year, list[Note]()
    found = series_of(history.runs, history.up_to_date, *options.needed, notes)
    assert found
    years, fish = found.series.years, found.series.values
    message = "A count of zero is taken as fewer fish than could be seen."
    notes += each_year("info", message, years[fish == 0], "escapement")
    if years[0] <= years[-1] - MEMORY:
        notes.append(Note("info", f"Only the last {MEMORY} years of counts are used."))
    if years.size < _TESTED_COUNTS:
        message = f"The forecast rests on only {years.size} counts, fewer than any that was tested."
        notes.append(Note("warning", message, gravity=GRAVE))
    tables.note(*(replace(note, analysis=analysis.name) for note in notes))

    random = stream(assessment.seed, assessment.population.name, "fit", "empirical")
    count = max(options.draws, _SUMMARY_DRAWS)
    process = Process(found.series, last_year, options.trend)
    prior = widened(log_prior(options.weights))
    draws = process.draw(prior, count, random)
    draws = replace(draws.carried(options.carried), living=history.runs.lines.after(last_year))
    parameters = {
        "present": draws.fish(draws.level + draws.decades),
        "usual": draws.fish(draws.level.copy()),
        "noise_sd": draws.noise_sd,
        "decades_sd": draws.decades_sd,
        "line_sd": draws.line_sd,
        "wander_sd": draws.wander_sd,
    }
    for name, values in parameters.items():
        row = {"parameter": name, "basis": found.basis, **interval(values)}
        tables.add(EMPIRICAL_TABLE, analysis=analysis.name, **row)
    trend = lasting_trend.summary(draws.trend, options.trend)
    tables.add(LASTING_TRENDS_TABLE, analysis=analysis.name, rrs=None, quantity="spawners", **trend)
    sizes, one_step_residuals = (
        (options.draws, options.replicates),
        process.one_step_residuals(prior),
    )
    labels = analysis.name, None, "empirical"
    return [
        Ensemble(
            *labels,
            *sizes,
            inputs=draws,
            last_year=last_year,
            one_step_residuals=one_step_residuals,
        )
    ]
