"""Each return year's spawners, losses and run."""

from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints, at_years
from salmonpva.base.notes import Note, each_year
from salmonpva.data.aged_harvest import AgedHarvest, Selectivity
from salmonpva.data.lines import Lines, brood_lines, line_notes
from salmonpva.data.population import RECENT_YEARS, Ages, Counts, Losses, Population, Series


@dataclass(frozen=True, kw_only=True)
class Runs:
    """A population's runs, with the permitted gaps filled. Arrays follow `counts.years`."""

    counts: Counts
    harvest_rate: Floats
    other_rate: Floats
    run: Floats  # natural fish, before any loss
    harvest_record: Series  # the rates that a projection may draw
    other_record: Series
    notes: tuple[Note, ...]
    lines: Lines
    assumed: tuple[Note, ...]  # what was assumed to reconstruct the latest runs
    harvest_plan: Losses  # the rows after the last count
    other_plan: Losses
    ages: Ages  # the run's age composition, in the sampled years
    maturation: Floats | None  # where a brood table gives it
    # These two are set only where harvest is by age: each run's age composition, and the
    # selectivity. `harvest_record` then has the rate of each year's most fished age.
    shares: Floats | None = None
    selectivity: Selectivity | None = None

    @property
    def hatchery_record(self) -> Series:
        known = np.isfinite(self.living.hatchery)
        return Series(self.counts.years[known], self.counts.hatchery[known])

    @property
    def last_year(self) -> int:
        """The last year with a count, or 0 if there are no counts."""
        return int(self.counts.years[-1]) if self.counts.years.size else 0

    @property
    def living(self) -> Counts:
        """The counts of the brood lines that have fish."""
        return self.lines.counts(self.counts)

    def effective_spawners(self, rrs: float) -> Floats:
        # When `rrs` is 1 or 0, the number of hatchery spawners need not be known.
        if rrs == 1:
            return self.counts.total
        if rrs == 0:
            return self.counts.natural
        return self.counts.natural + rrs * self.counts.hatchery


def reconstruct_runs(population: Population, up_to_date: bool = False) -> Runs:
    """Add losses back to spawners. `up_to_date` also fills recent gaps in origins and rates."""
    lines = brood_lines(population)
    notes, assumed = line_notes(lines, population.counts), list[Note]()
    counts = _filled_counts(population, lines, notes)
    if up_to_date:
        counts = _with_origins(counts, assumed)
    years = counts.years
    escaped = counts.natural + counts.broodstock

    other, other_plan = _past_and_plan(population.other_mortality, years, "other_mortality", notes)
    other_rate, past_fishery = _undo(other, years, escaped, absent=0.0)
    if other.years.size:
        message = "No other mortality is recorded; it is taken as 0."
        notes += each_year("info", message, np.setdiff1d(years, other.years), "other_mortality")
        message = "Other mortality is blank, so the run is unknown."
        notes += each_year("info", message, other.years[np.isnan(other.rate)], "other_mortality")

    other_record = _record(other, years, other_rate)
    if other_record.years.size:
        # A year with no row had no loss. Omitting it would project one bad year as every year.
        every = np.union1d(other_record.years, np.setdiff1d(years, other.years))
        other_record = Series(every, at_years(other_record.years, other_record.values, every, 0.0))
    if up_to_date:
        gaps = np.isnan(past_fishery) & np.isfinite(escaped) & lines.living(years)
        filled = _carried(other_record, years, gaps, "other_mortality", assumed)
        past_fishery = np.where(gaps, escaped / (1 - filled), past_fishery)

    harvest, harvest_plan = _past_and_plan(population.harvest, years, "harvest", notes)
    harvest_rate, run = _undo(harvest, years, past_fishery, np.nan if harvest.years.size else 0.0)
    harvest_record, aged = _record(harvest, years, harvest_rate), None
    if harvest.age_rate.size:
        aged = AgedHarvest(harvest, population.ages, years, past_fishery)
        harvest_record, run = aged.record, aged.run
    gaps = np.isnan(run) & np.isfinite(past_fishery) & lines.living(years)
    filled = np.full(years.shape, np.nan)
    if "harvest" in population.fill:
        filled = np.where(gaps, _interpolate(harvest_record, years), np.nan)
        message = "The harvest rate is interpolated from the years on either side."
        notes += each_year("warning", message, years[np.isfinite(filled)], "harvest")
    if up_to_date:
        carried = _carried(harvest_record, years, gaps & np.isnan(filled), "harvest", assumed)
        filled = np.fmax(filled, carried)
    if aged:
        aged.fill(np.isfinite(filled))
        with np.errstate(invalid="ignore"):
            run, harvest_rate = aged.run, 1 - past_fishery / aged.run
    else:
        harvest_rate = np.where(np.isnan(filled), harvest_rate, filled)
        run = np.where(np.isnan(filled), run, past_fishery / (1 - filled))
    if years.size and not harvest.years.size and not population.recruits.years.size:
        message = "No harvest is recorded, so recruits are counted at the spawning grounds."
        notes.append(Note("info", message))
    unknown = np.isnan(run) & np.isfinite(past_fishery) & lines.living(years)
    notes += each_year("info", "Harvest is unknown, and so is the run.", years[unknown], "harvest")
    for table, rates in (("harvest", harvest_rate), ("other_mortality", other_rate)):
        message = "Fish were taken but none spawned. The implied rate of 100% is never projected."
        notes += each_year("info", message, years[rates >= 1], table)

    return Runs(
        counts=counts,
        harvest_rate=harvest_rate,
        other_rate=other_rate,
        run=run,
        harvest_record=harvest_record,
        other_record=other_record,
        notes=tuple(notes),
        lines=lines,
        assumed=tuple(assumed),
        harvest_plan=harvest_plan,
        other_plan=other_plan,
        ages=aged.samples if aged else population.ages,
        maturation=population.recruits.maturation,
        shares=aged.shares if aged else None,
        selectivity=aged.selectivity if aged else None,
    )


def _past_and_plan(
    losses: Losses, years: Ints, table: str, notes: list[Note]
) -> tuple[Losses, Losses]:
    later = losses.years > (years[-1] if years.size else np.inf)
    message = (
        "This row follows the last count, so it is a plan for its year, and not a recent rate."
    )
    notes += each_year("info", message, losses.years[later & np.isfinite(losses.rate)], table)
    return losses.where(~later), losses.where(later)


def _carried(
    known: Series, years: Ints, gaps: Flags, table: str, assumed: list[Note], what: str = ""
) -> Floats:
    """Fill the `gaps` that are recent or follow the last known value. Other years are NaN."""
    if not (known.years.size and gaps.any()):
        return np.full(years.shape, np.nan)
    gaps = gaps & (years > min(known.years[-1], years[-1] - RECENT_YEARS))
    values = np.interp(years, known.years, known.values, right=known.values[-RECENT_YEARS:].mean())
    what = what or f"The rate of {table.replace('_', ' ')}"
    message = (
        f"{what} is unknown. So that these counts are used, it is taken to be as in the nearest"
        " known years."
    )
    assumed += each_year("warning", message, years[gaps], table)
    return np.where(gaps, values, np.nan)


def _with_origins(counts: Counts, assumed: list[Note]) -> Counts:
    years, natural, hatchery, total = counts.years, counts.natural, counts.hatchery, counts.total

    def carried(values: Floats, gaps: Flags, what: str) -> Floats:
        known = Series(years[np.isfinite(values)], values[np.isfinite(values)])
        return _carried(known, years, gaps, "escapement", assumed, what)

    unsplit, partial = np.isnan(natural) & (total > 0), np.isfinite(natural) & np.isnan(total)
    share = carried(fraction_natural(counts), unsplit, "The natural fraction")
    strays = carried(hatchery, partial, "The number of hatchery spawners")
    natural = np.where(unsplit, total * share, natural)
    total = np.where(partial, natural + strays, total)
    hatchery = np.where(unsplit | partial, total - natural, hatchery)
    return replace(counts, natural=natural, hatchery=hatchery, total=total)


def _undo(losses: Losses, years: Ints, survivors: Floats, absent: float) -> tuple[Floats, Floats]:
    """Return each year's total loss rate, and the number of fish before the loss."""
    rate = at_years(losses.years, losses.rate, years, absent)
    fish = at_years(losses.years, losses.fish, years, absent)
    before = (survivors + fish) / (1 - rate)
    with np.errstate(invalid="ignore"):
        return np.where(fish > 0, 1 - survivors / before, rate), before


def _record(losses: Losses, years: Ints, whole_rate: Floats) -> Series:
    """Return the known loss rates below 1. A catch gives a rate only in a year with a count."""
    rates = np.where(losses.fish > 0, at_years(years, whole_rate, losses.years), losses.rate)
    return Series(losses.years[rates < 1], rates[rates < 1])


def _interpolate(known: Series, years: Ints) -> Floats:
    if not known.years.size:
        return np.full(years.shape, np.nan)
    return np.interp(years, known.years, known.values, left=np.nan, right=np.nan)


def fraction_natural(counts: Counts) -> Floats:
    with np.errstate(invalid="ignore"):
        return counts.natural / counts.total


def _filled_counts(population: Population, lines: Lines, notes: list[Note]) -> Counts:
    counts = population.counts
    years, natural, hatchery = counts.years, counts.natural, counts.hatchery
    if "fraction_natural" in population.fill:
        fraction = fraction_natural(counts)
        known = np.isfinite(fraction)
        filled = counts.total * _interpolate(Series(years[known], fraction[known]), years)
        gaps = np.isnan(natural) & np.isfinite(filled)
        natural = np.where(gaps, filled, natural)
        hatchery = np.where(gaps, counts.total - filled, hatchery)
        message = "The natural fraction is interpolated from the years on either side."
        notes += each_year("warning", message, years[gaps], "escapement")
    no_natural, no_total = np.isnan(natural), np.isnan(counts.total)
    for message, where in {
        "There is no count.": no_natural & no_total & lines.living(years),
        "The natural fraction is unknown, and so are natural spawners.": no_natural & ~no_total,
        "Hatchery spawners are unknown, and so is the total.": ~no_natural & no_total,
    }.items():
        notes += each_year("info", message, years[where], "escapement")
    return Counts(years, natural, hatchery, counts.total, counts.broodstock)
