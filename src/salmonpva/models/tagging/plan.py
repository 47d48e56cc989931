"""Resolve an analysis of tagged fish. It belongs to no population, so it is a shared fit."""

from dataclasses import replace

import numpy as np

from salmonpva.base.faults import InputError, refuse
from salmonpva.base.lazy_module import LazyModule
from salmonpva.base.notes import Note
from salmonpva.engine.analysis import SharedFit
from salmonpva.engine.context import Context
from salmonpva.models.tagging.histories import check_histories
from salmonpva.models.tagging.marks import FOUND_DEAD, RESIGHTED, Histories, TagStudy, TwoSamples
from salmonpva.models.tagging.settings import Barker, LincolnPetersen, Tagging

_NO_RECAPTURES = "Nothing can be estimated without recaptures; check the data, or sample again."


def planner(name: str, method: Tagging, context: Context) -> None:
    notes: list[Note] = []
    file = method.histories.file if method.histories else ""
    options: TagStudy | TwoSamples
    try:
        histories = check_histories(method.histories, method, notes) if method.histories else None
        if isinstance(method, LincolnPetersen):
            module, options = "petersen", _two_samples(name, method, histories, file)
        else:
            assert histories
            fixed = (
                {str(k): v for k, v in method.fixed.items()} if isinstance(method, Barker) else {}
            )
            _check_encounters(histories, fixed, file)
            options = TagStudy(
                analysis=name,
                method=method.method,
                seed=context.seed,
                histories=histories,
                fixed=fixed,
            )
            if lengths := tuple(getattr(method, "intervals", ())):
                if len(lengths) != options.intervals:
                    problem = (
                        f"'{name}' has {len(lengths)} intervals, but its histories have"
                        f" {options.intervals}"
                    )
                    raise refuse(problem, "Give one length for each.", file)
                message = (
                    f"The intervals have lengths {', '.join(f'{n:g}' for n in lengths)}. Survival"
                    " is for one unit of that time, and other rates for a whole interval."
                )
                notes.append(Note("warning", message))
                options = replace(options, lengths=lengths)
            module = "survival"
    except InputError as error:
        context.findings.faults += error.faults
        return
    if file:
        context.findings.inputs.append(file)
    options = replace(options, notes=tuple(replace(n, analysis=name, table="") for n in notes))
    context.shared[name] = SharedFit(
        name,
        LazyModule(f"models.tagging.{module}"),
        options=options,
        pools=False,
        report=LazyModule("models.tagging.report"),
        intervals=getattr(options, "intervals", 0),
    )


def _two_samples(
    name: str, method: LincolnPetersen, histories: Histories | None, file: str
) -> TwoSamples:
    samples = TwoSamples(name, method.marked or 0, method.caught or 0, method.recaptured or 0)
    if histories:
        if histories.occasions != 2:
            problem = f"Lincoln-Petersen needs 2 occasions, and there are {histories.occasions}"
            raise refuse(problem, "For more, use the method cjs.", file)
        first, second = histories.caught.T == 1
        released = first & (second | (histories.lost == 0))
        counts = (int(histories.fish[rows].sum()) for rows in (released, second, first & second))
        samples = TwoSamples(name, *counts)  # type: ignore[arg-type]
    if not samples.recaptured:
        raise refuse(f"no marked fish of '{name}' was recaptured", _NO_RECAPTURES, file)
    return samples


def _check_encounters(histories: Histories, fixed: dict[str, float], file: str) -> None:
    caught, between = histories.caught, histories.between
    if not (caught.sum(axis=1) > 1).any():
        raise refuse("no tagged fish was ever recaptured", _NO_RECAPTURES, file)
    tagged = np.maximum.accumulate(caught, axis=1) == 1
    last_caught = np.maximum.accumulate(caught[:, ::-1], axis=1)[:, ::-1] == 1
    later = last_caught | (np.maximum.accumulate(between[:, ::-1], axis=1)[:, ::-1] > 0)
    survived = tagged[:, :-1] & later[:, 1:]
    seen = between[:, :-1][survived] == RESIGHTED
    stayed = (caught[:, 1:] & caught[:, :-1]).any()
    r, alive, dying = (fixed.get(name) for name in ("r", "R", "R'"))
    for contradicted, what in (
        (r == 0 and (between == FOUND_DEAD).any(), "r is fixed at 0, but fish were found dead"),
        (
            alive == 0 and (seen.any() or (dying == 0 and (between == RESIGHTED).any())),
            "R is fixed at 0, but living fish were resighted",
        ),
        (fixed.get("F") == 0 and stayed, "F is fixed at 0, but fish stayed"),
        (
            fixed.get("F") == fixed.get("F'") == 0,
            "F and F' are fixed at 0, but fish were recaptured",
        ),
    ):
        if contradicted:
            raise refuse(what, "Remove it from 'fixed', or correct the histories.", file)
