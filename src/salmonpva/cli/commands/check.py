"""Read and check a study, run nothing, and say what each population will get."""

import argparse

import numpy as np

from salmonpva.base.config_files import default_config
from salmonpva.base.names import counted, year_ranges
from salmonpva.engine.analysis import Assessment
from salmonpva.engine.history import reconstruct
from salmonpva.models.spawner_recruit.broods import reconstruct_broods
from salmonpva.models.spawner_recruit.stock import BroodChoice
from salmonpva.study.cost import slow_analyses
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("config", nargs="?", help="by default config.yaml, or config/config.yaml")


def execute(options: argparse.Namespace) -> int:
    study = plan_study(load_config([options.config or default_config()]))
    for assessment in study.assessments.values():
        print("\n".join(_describe(assessment)))
    for name, fit in study.shared.items():
        if not fit.members:
            print(f"{name}: will run")
    for note in study.record.notes:
        print(f"{note.level.capitalize().replace('Info', 'Note')}: {note.message}")
    for fault in study.record.left_out:
        print(f"{fault.population} is left out. {fault}")
    print(f"The study can run: {counted(len(study.assessments), 'population')}.")
    return 0


def _describe(assessment: Assessment) -> list[str]:
    history, population = reconstruct(assessment), assessment.population
    counts = history.runs.counts
    known = counts.years[np.isfinite(np.fmax(counts.natural, counts.total))]
    usable = reconstruct_broods(population, 1.0, BroodChoice()).used.sum()
    years = f"counts for {year_ranges(known.tolist())}" if known.size else "no escapement counts"
    lines = [f"{population.name}: {years}; {counted(usable, 'usable brood')}"]
    for analysis in assessment.analyses:
        sample = history.samples.get((analysis.name, analysis.rrs[0]))
        broods = f", on {counted(sample.years.size, 'brood')}" if sample else ""
        alone = ", but not be projected" * (not analysis.scenarios)
        lines.append(f"  {analysis.name}: will run{broods}{alone}")
    lines += [f"  {skipped.name}: will not run; {skipped.reason}" for skipped in assessment.skipped]
    warnings = (note.message for note in history.tables.notes if note.level == "warning")
    messages = [text for text in dict.fromkeys(warnings) if not text.startswith("Skipped")]
    messages += slow_analyses(assessment)
    return lines + [f"  Warning: {message}" for message in messages]
