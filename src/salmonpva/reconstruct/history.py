"""The reconstruction stage: one population's runs and broods, and their tables."""

from dataclasses import dataclass, replace

from salmonpva.base.tables import Note, Tables
from salmonpva.domain.analysis import Assessment
from salmonpva.domain.spawner_recruit import FitOptions
from salmonpva.reconstruct.broods import Sample, reconstruct_broods
from salmonpva.reconstruct.runs import Runs, fraction_natural, reconstruct_runs


@dataclass(frozen=True)
class History:
    assessment: Assessment
    runs: Runs
    samples: dict[tuple[str, float | None], Sample]  # by analysis and rrs
    tables: Tables


def reconstruct(assessment: Assessment) -> History:
    population = assessment.population
    runs = reconstruct_runs(population)
    tables = Tables()
    tables.note(*population.notes, *runs.notes, *assessment.notes)
    for skipped in assessment.skipped:
        tables.note(Note("warning", f"Skipped: {skipped.reason}.", analysis=skipped.name))
    counts = runs.counts
    tables.add(
        "runs",
        year=counts.years,
        natural=counts.natural,
        hatchery=counts.hatchery,
        total=counts.total,
        fraction_natural=fraction_natural(counts),
        broodstock=counts.broodstock,
        harvest_rate=runs.harvest_rate,
        other_mortality_rate=runs.other_rate,
        run=runs.run,
    )

    samples: dict[tuple[str, float | None], Sample] = {}
    for analysis in assessment.analyses:
        options = analysis.options
        if not (isinstance(options, FitOptions) and options.fits_broods):
            continue
        notes: list[Note] = []
        for rrs in analysis.rrs:
            assert rrs is not None
            broods = reconstruct_broods(population, runs, rrs, options.broods)
            samples[analysis.name, rrs] = broods.sample
            notes += broods.notes
            tables.add(
                "broods",
                analysis=analysis.name,
                rrs=rrs,
                brood_year=broods.years,
                spawners=broods.spawners,
                recruits=broods.recruits,
                used=broods.used,
                note=broods.remarks,
            )
        tables.note(*(replace(note, analysis=analysis.name) for note in dict.fromkeys(notes)))
    return History(assessment, runs, samples, tables)
