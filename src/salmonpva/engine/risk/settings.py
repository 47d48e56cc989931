"""The settings behind each analysis, in plain words."""

from salmonpva.base.names import listed
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Criterion, Fitted
from salmonpva.engine.tables import SETTINGS_TABLE


def tabulate_settings(analysis: Analysis, fitted: Fitted, tables: ResultTables) -> None:
    """A setting on which the scenarios agree is listed once, under no scenario."""
    ensembles = list(fitted.ensembles_of(analysis, analysis.rrs[0]).values())
    words = analysis.model.describe.load()
    draws = listed(dict.fromkeys(f"{ensemble.draws:,}" for ensemble in ensembles))
    fixed = {
        "Method": analysis.title,
        **words.of_analysis(analysis, ensembles),
        "Simulation": f"parameter draws: {draws}{' a curve' if len(ensembles) > 1 else ''}; "
        f"paths for each draw: {ensembles[0].replicates:,}; seed: {fitted.assessment.seed}",
    }
    each = {
        scenario.name: {
            "Years projected": f"{scenario.years}",
            **words.of_scenario(scenario.settings, ensembles[0].inputs),
            "Criteria": "; ".join(map(_criterion, scenario.criteria.values())),
        }
        for scenario in analysis.scenarios
    }
    rows = [("", setting, value) for setting, value in fixed.items()]
    for setting in dict.fromkeys(setting for settings in each.values() for setting in settings):
        values = {name: settings.get(setting, "none") for name, settings in each.items()}
        if len(set(values.values())) == 1:
            values = {"": next(iter(values.values()))}
        rows += [(name, setting, value) for name, value in values.items()]
    for scenario, setting, value in rows:
        tables.add(
            SETTINGS_TABLE, analysis=analysis.name, scenario=scenario, setting=setting, value=value
        )


def _criterion(criterion: Criterion) -> str:
    limited = criterion.year and criterion.rule != "at_year"
    return criterion.describe() + (f", up to year {criterion.year}" if limited else "")
