"""Survival from tagged fish: four models of one method, ranked by AICc."""

import math

import numpy as np
from statsmodels.tools import eval_measures

from salmonpva.base.arrays import Floats
from salmonpva.base.names import counted
from salmonpva.base.notes import Note
from salmonpva.base.streams import stream
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import SharedResult, Survival
from salmonpva.engine.history import History
from salmonpva.models.tagging.encounters import RATES, Spells, released
from salmonpva.models.tagging.marks import FOUND_DEAD, RESIGHTED, TagStudy, in_symbols, model_names
from salmonpva.models.tagging.tables import MARK_COUNTS_TABLE, MARK_MODELS_TABLE, MARKS_TABLE
from salmonpva.models.tagging.tag_models import Model, TagFit

_DRAWS = 10_000
_FEW_RECAPTURES = 30
_MANY_RELEASES = 5_000  # with fewer, each model's likelihood may have peaks of its own
# Barker's likelihood can peak both where fish seldom leave and where they seldom return.
_MOVEMENT_STARTS: tuple[dict[str, float], ...] = (
    {},
    {"F": 0.9, "F'": 0.1},
    {"p": 0.3, "F": 0.95, "F'": 0.8},
    {"p": 0.9, "F'": 0.2},
)


def fit(study: TagStudy, members: list[History]) -> SharedResult:
    """Fit and rank the four models. The result's `value` holds their survivals, best first."""
    spells, tables = Spells.of(study.histories, study.intervals), ResultTables()
    fits: dict[str, TagFit] = {}
    for name, by_time in model_names(study.method).items():
        model = Model.of(study, spells, by_time)
        fits[name] = TagFit.best(model, _starts(study, model, list(fits.values())))
    releases = int(spells.fish.sum())
    aicc = {name: _aicc(found, releases) for name, found in fits.items()}
    ranked = sorted(fits, key=lambda name: round(aicc[name], 6))
    support = np.exp(-np.nan_to_num([aicc[n] - aicc[ranked[0]] for n in ranked], nan=np.inf) / 2)
    for name, weight in zip(ranked, support, strict=True):
        labels = {"analysis": study.analysis, "model": name}
        found = fits[name]
        scores = {"minus_2_log_l": found.deviance, "aicc": aicc[name]}
        tables.add(
            MARK_MODELS_TABLE,
            **labels,
            **scores,
            parameters=found.parameters,
            delta_aicc=aicc[name] - aicc[ranked[0]],
            weight=weight / support.sum() if support.any() else None,
        )
        _tabulate(found, {**labels, **scores}, tables)
    _tabulate_counts(study, tables)
    tables.note(*study.notes, *_cautions(study, fits[ranked[0]]))
    survival = tuple(_survival(study, name, fits[name]) for name in ranked)
    return SharedResult(value=survival, tables={"": tables})


def _starts(study: TagStudy, model: Model, simpler: list[TagFit]) -> list[Floats]:
    """Return starting values. They include the simpler fits, so a richer model never fits worse."""
    cells, nested = model.design.sum(axis=(1, 2)), simpler[1:] if len(simpler) > 2 else simpler[:1]
    starts = [np.tensordot(model.design, s.model.rates(s.values), 2) / cells for s in nested]
    if simpler and model.spells.fish.sum() > _MANY_RELEASES:
        return starts
    guesses = _MOVEMENT_STARTS if study.method == "barker" else ({},)
    return starts + [
        np.array([each.get(name, 0.5) for name, _ in model.labels]) for each in guesses
    ]


def _aicc(found: TagFit, releases: int) -> float:
    k = found.parameters
    return eval_measures.aicc(-found.deviance / 2, releases, k) if releases > k + 1 else math.inf


def _tabulate(found: TagFit, labels: dict[str, object], tables: ResultTables) -> None:
    for place, (parameter, occasion) in enumerate(found.model.labels):
        value, known = found.values[place], found.identified[place]
        note = "profile interval" if found.near_edge[place] else None
        tables.add(
            MARKS_TABLE,
            **labels,
            parameter=parameter,
            occasion=occasion,
            estimate=(float(round(value)) if found.at_edge[place] else value) if known else None,
            se=found.errors[place],
            lower=found.intervals[place, 0],
            upper=found.intervals[place, 1],
            note=note if known else "not identifiable",
        )


def _tabulate_counts(study: TagStudy, tables: ResultTables) -> None:
    histories = study.histories
    caught = histories.caught == 1
    first = caught & (caught.cumsum(axis=1) == 1)
    kinds = {"new": first, "recaptured": caught & ~first, "lost": caught & ~released(histories)}
    if study.method == "barker":
        kinds["resighted"] = histories.between == RESIGHTED
        kinds["found_dead"] = histories.between == FOUND_DEAD
    tables.add(
        MARK_COUNTS_TABLE,
        analysis=study.analysis,
        occasion=np.arange(histories.occasions) + 1,
        **{name: histories.fish @ kind for name, kind in kinds.items()},
    )


def _cautions(study: TagStudy, best: TagFit) -> list[Note]:
    histories, messages = study.histories, []
    recaptures = int(histories.fish @ (histories.caught.sum(axis=1) - 1))
    if recaptures < _FEW_RECAPTURES:
        messages.append(f"The estimates rest on only {counted(recaptures, 'recapture')}.")
    if not best.identified.all():
        messages.append("Some rates of the best model cannot be told apart, and are left blank.")
    return [Note("warning", message, analysis=study.analysis) for message in messages]


def _survival(study: TagStudy, name: str, found: TagFit) -> Survival:
    places = found.model.design[:, RATES.index("S")].argmax(axis=0)
    draws = found.draw(_DRAWS, stream(study.seed, "", "marks", study.analysis))
    return Survival(
        name,
        in_symbols(name),
        np.where(found.identified, found.values, np.nan)[places] ** found.model.lengths,
        draws[:, places] ** found.model.lengths,
    )
