"""Assign each year's returning fish to the brood that produced them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import Flags, Floats, Ints, at_years
from salmonpva.base.names import counted, year_ranges
from salmonpva.base.notes import GRAVE, Level, Note, each_year
from salmonpva.data.abundance import UNSEEN
from salmonpva.data.population import RECENT_YEARS, Ages, Population, Series
from salmonpva.data.runs import Runs, reconstruct_runs
from salmonpva.engine.analysis import Analysis
from salmonpva.engine.history import History
from salmonpva.engine.tables import BROODS_TABLE
from salmonpva.models.spawner_recruit.covariate import index_at, missing_years
from salmonpva.models.spawner_recruit.stock import COMPLETE, BroodChoice
from salmonpva.models.spawner_recruit.supplied import supplied_recruits

ZERO_BROOD = "zero spawners or recruits"
NO_COVARIATE = "no covariate"
_INCOMPLETE = "returns incomplete"
_UNDETECTED = "no recruits are fitted as half a fish"
_NO_LINE = "an empty brood line"
_NO_PARENTS = "no spawners seen"


@dataclass(frozen=True)
class Sample:
    """The broods that a fit uses."""

    years: Ints
    spawners: Floats
    recruits: Floats
    index: dict[int, Floats] = field(default_factory=dict)  # the covariate's, by lag
    coverage: Floats | float = 1.0  # the share of each brood's ages whose run is known


@dataclass(frozen=True, kw_only=True)
class Broods:
    """Every brood, whether it is used or not."""

    years: Ints
    spawners: Floats
    recruits: Floats
    coverage: Floats
    used: Flags
    remarks: list[str]
    sample: Sample
    notes: tuple[Note, ...]
    flaws: tuple[str, ...]  # one for each brood that does not count towards the minimum


def reconstruct_broods(
    population: Population, rrs: float, choice: BroodChoice, runs: Runs | None = None
) -> Broods:
    """Build the brood table. Any `runs` passed must be `up_to_date` if `choice.every_count`."""
    aged = population
    if choice.ages and population.harvest.age_rate.size and not population.ages.years.size:
        stated = np.pad(choice.ages, (0, limits.OLDEST_AGE + 1 - len(choice.ages)))
        aged = replace(
            population,
            ages=Ages(population.counts.years[:1], stated[None][: population.counts.years.size]),
        )
    if runs is None or aged is not population:
        runs = reconstruct_runs(aged, up_to_date=choice.every_count)
    years = runs.counts.years
    spawners = runs.effective_spawners(rrs)
    notes: list[Note] = []
    supplied = population.recruits.years.size
    recruits, coverage = (
        supplied_recruits(population, choice, notes)
        if supplied and years.size
        else _recruits(population, runs, choice, notes)
    )

    zero = (spawners == 0) | (recruits == 0)
    reasons = {
        _NO_LINE: ~runs.lines.living(years) & ~(spawners > 0),
        "spawners unknown": np.isnan(spawners),
        _INCOMPLETE: np.isnan(recruits),
        "outside the chosen years": (years < (choice.first or -np.inf))
        | (years > (choice.last or np.inf)),
        # Recruits per spawner is undefined where no spawners were seen.
        _NO_PARENTS: (spawners == 0) & choice.every_count,
        ZERO_BROOD: zero & (not choice.every_count),
    }
    index: dict[int, Floats] = {}
    if covariate := choice.covariate:
        series = population.covariates.get(covariate.name, Series())
        index = {lag: index_at(series, covariate.window, years + lag) for lag in covariate.lags}
        reasons[NO_COVARIATE] = np.isnan(list(index.values())).any(axis=0)
    remarks = np.select(list(reasons.values()), list(reasons), default="")
    used = remarks == ""
    if choice.every_count:
        recruits = np.where(used, np.maximum(recruits, UNSEEN), recruits)
        message = "A brood returned no fish. It is fitted as half a fish: fewer than could be seen."
        notes += each_year("warning", message, years[used & zero], "escapement")
        message = "No spawners were seen, so the brood says nothing of productivity."
        notes += each_year("info", message, years[remarks == _NO_PARENTS], "escapement")
        notes += [note for note in runs.assumed if not supplied or note.table == "escapement"]
    elif not supplied and (unseen := _unseen_years(runs)):
        message = (
            f"The run is unknown in {unseen}, so the fit has not seen the latest counts. If the"
            " population has changed since, the risk is wrong."
        )
        notes.append(Note("warning", message, gravity=GRAVE))

    message = (
        "Broods with zero spawners or recruits cannot be fitted. "
        "Leaving them out hides the worst years, so risk may be understated."
    )
    notes += each_year(
        "warning", message, years[remarks == ZERO_BROOD], "escapement", gravity=GRAVE
    )
    if covariate and (uncovered := years[remarks == NO_COVARIATE]).size:
        missing = year_ranges(missing_years(series, covariate, uncovered))
        message = (
            f"The covariate {covariate.name} has no value for {missing}, so these broods are "
            f"left out: {year_ranges(uncovered.tolist())}."
        )
        notes.append(Note("warning", message, table="covariates"))
    scaled = used & (coverage < 1 - 1e-9)
    message = "Some ages of this brood have no known run; its recruits are scaled up for them."
    notes += each_year("info", message, years[scaled])
    words = [
        f"scaled up from {share:.1%} of ages" if partial else str(remark)
        for remark, partial, share in zip(remarks, scaled, coverage, strict=True)
    ]
    for brood in np.flatnonzero(used & zero):
        words[brood] = "; ".join(filter(None, (_UNDETECTED, words[brood])))
    sample = Sample(
        years[used],
        spawners[used],
        recruits[used],
        {lag: x[used] for lag, x in index.items()},
        coverage[used],
    )
    shortcomings = np.where(coverage < COMPLETE - 1e-9, _INCOMPLETE, "")
    flaws = tuple(flaw for flaw in np.where(used, shortcomings, remarks).tolist() if flaw)
    return Broods(
        years=years,
        spawners=spawners,
        recruits=recruits,
        coverage=coverage,
        used=used,
        remarks=words,
        sample=sample,
        notes=tuple(notes),
        flaws=flaws,
    )


def _unseen_years(runs: Runs) -> str:
    """The recent years, and all since the last known run, that have a count but no run."""
    counts, known = runs.living, runs.counts.years[np.isfinite(runs.run)]
    if not known.size:
        return ""
    late = counts.years > min(known[-1], counts.years[-1] - RECENT_YEARS)
    counted = np.isfinite(np.fmax(counts.natural, counts.total))
    return year_ranges(counts.years[late & counted & np.isnan(runs.run)].tolist())


def _recruits(
    population: Population, runs: Runs, choice: BroodChoice, notes: list[Note]
) -> tuple[Floats, Floats]:
    """Each brood's recruits, and the share of its ages whose run is known."""
    years, sampled = runs.counts.years, population.ages
    if sampled.years.size:
        mean = sampled.shares.mean(axis=0)
        shares = at_years(sampled.years, sampled.shares, years)
        unsampled = np.isnan(shares[:, 0])
        shares[unsampled] = mean
        message = "There is no age sample; the population's mean shares are used."
        filled = years[unsampled & (runs.run > 0)]
        level: Level = "warning" if filled.size > (runs.run > 0).sum() / 2 else "info"
        notes += each_year(level, message, filled[filled < sampled.years[-1]], "ages")
        # The latest returns show the present state. With one age, nothing is assumed.
        level = "warning" if np.count_nonzero(mean) > 1 else level
        notes += each_year(level, message, filled[filled > sampled.years[-1]], "ages")
    elif choice.ages:
        mean = np.array(choice.ages)
        shares = np.tile(mean, (years.size, 1))
        notes.append(
            Note("warning", "There are no age samples; every year takes the stated shares.")
        )
    else:
        return np.full(years.shape, np.nan), np.zeros(years.shape)

    if runs.shares is not None:
        mean, shares = runs.ages.shares.mean(axis=0), runs.shares
    recruits, coverage = np.zeros(years.shape), np.zeros(years.shape)
    for age in np.flatnonzero(mean):
        returning = at_years(years, runs.run * shares[:, age], years + age)
        recruits += np.nan_to_num(returning)
        coverage += mean[age] * np.isfinite(returning)
    # An incomplete brood with no returns so far cannot be scaled up, nor yet be called a failure.
    enough = coverage >= np.where(recruits > 0, choice.least_coverage, COMPLETE) - 1e-9
    return np.where(enough, recruits / np.where(enough, coverage, 1), np.nan), coverage


def shortfall(population: Population, each_rrs: Iterable[Any], choice: BroodChoice) -> str | None:
    """Why the broods cannot be fitted, if they cannot."""
    each = (reconstruct_broods(population, rrs, choice) for rrs in each_rrs)
    return next(filter(None, (_shortfall(population, broods, choice) for broods in each)), None)


def _shortfall(population: Population, broods: Broods, choice: BroodChoice) -> str | None:
    sample = broods.sample
    if not broods.years.size:
        return "there are no spawner counts"
    if not (population.ages.years.size or choice.ages or population.recruits.years.size):
        return "there are no age data"
    complete = broods.years.size - len(broods.flaws)
    if complete < choice.minimum:
        reason = f"it needs {choice.minimum} usable broods and has {complete}"
        if not np.isfinite(population.counts.natural).any():
            return f"{reason}, because the natural fraction is unknown"
        counts = population.counts
        if np.isnan(counts.hatchery[np.isfinite(counts.natural)]).mean() > 0.5:
            return f"{reason}, because hatchery spawners are blank; write 0 where there were none"
        left_out = broods.flaws
        if NO_COVARIATE in left_out:
            gap = next(note.message for note in broods.notes if note.table == "covariates")
            return f"{reason}. {gap.removesuffix('.')}"
        causes = [f"{counted(left_out.count(r), 'brood')} with {r}" for r in sorted(set(left_out))]
        return f"{reason} ({'; '.join(causes)})".replace("with outside", "outside")
    if np.ptp(sample.spawners) < 1e-9 * sample.spawners.max():
        return "every brood has the same number of spawners, so no curve can be fitted"
    if any(np.ptp(index) < 1e-9 * (1 + np.abs(index).max()) for index in sample.index.values()):
        return "the covariate does not vary across the broods"
    return None


def prepare(history: History, analysis: Analysis) -> None:
    """Add the brood table for each rrs to the history, as a fit's sample and as result rows."""
    notes: list[Note] = []
    for rrs in analysis.rrs if analysis.options.fits_broods else ():
        assert rrs is not None
        population = history.assessment.population
        choice = analysis.options.broods
        runs = history.up_to_date if choice.every_count else history.runs
        broods = reconstruct_broods(population, rrs, choice, runs)
        history.samples[analysis.name, rrs] = broods.sample
        notes += broods.notes
        history.tables.add(
            BROODS_TABLE,
            analysis=analysis.name,
            rrs=rrs,
            brood_year=broods.years,
            spawners=broods.spawners,
            recruits=broods.recruits,
            used=broods.used,
            note=broods.remarks,
            coverage=broods.coverage,
        )
    history.tables.note(*(replace(note, analysis=analysis.name) for note in dict.fromkeys(notes)))
