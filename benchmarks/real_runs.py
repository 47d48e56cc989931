"""Real series of counts, the groups that are set aside, and forecasts from earlier years."""

import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.tables import ResultTables
from salmonpva.data.population import Counts, Population, Series
from salmonpva.engine.analysis import Analysis, Assessment, Ensemble, Unsupported
from salmonpva.engine.hindcast.declines import DECLINE_YEARS, declined, level_before
from salmonpva.engine.hindcast.forecast import project
from salmonpva.engine.history import fit_analysis, reconstruct
from salmonpva.engine.joint.correlation import estimate
from salmonpva.engine.joint.trajectories import Member, trajectories
from salmonpva.study.plan import planners_of
from salmonpva.study.settings import METHODS, load_config

SHARED = Path(__file__).resolve().parents[2] / "shared/data"
COUNTS = Path(os.environ.get("COUNTS", SHARED / "counts"))
NOAA = Path(os.environ.get("NOAA_FILE", SHARED / "noaa/PNW_Listed_Salmonids_2016.csv"))
FIRST_YEAR, CUTS, PATHS = 1950, range(1974, 2000, 5), 1000
SMALLEST_GROUP = 5
POOLED_WORTH = 20  # series; a species' own prior leans this much on that of all species
USUAL_AGES = {
    "chinook": {3: 0.2, 4: 0.5, 5: 0.3},
    "chum": {3: 0.25, 4: 0.6, 5: 0.15},
    "coho": {3: 0.85, 4: 0.15},
    "sockeye": {4: 0.65, 5: 0.35},
    "steelhead": {4: 0.3, 5: 0.45, 6: 0.25},
    "atlantic": {3: 0.6, 4: 0.4},
}


def streams(folder: Path = COUNTS) -> tuple[list[Population], list[Population]]:
    """Those to learn from, and those set aside: every third of a species' groups, by size."""
    about = pd.read_csv(folder / "populations.csv", index_col="population")
    sizes = about.groupby(["species", "group"]).size().sort_values(ascending=False, kind="stable")
    aside = sizes[sizes.groupby("species").cumcount() % 3 == 1].index.get_level_values("group")
    rows = pd.read_csv(folder / "escapement.csv").dropna().query("year >= @FIRST_YEAR")
    # Pink salmon are never scored. A stream's two lines are listed apart, and are joined here.
    pink = about.query("species == 'pink'")
    joined = pink.index.to_series().groupby([pink.stream, pink.lat, pink.lon]).transform("first")
    rows["population"] = rows.population.map(joined).fillna(rows.population)
    found: tuple[list[Population], list[Population]] = [], []
    for name, own in rows.groupby(["population", "year"]).spawners.sum().groupby("population"):
        years = own.index.get_level_values("year").to_numpy()
        span = np.arange(years[0], years[-1] + 1)
        fish = at_years(years, own.to_numpy(float), span)
        group, species = about.group[name], about.species[name]
        counts = Counts(span, fish, 0 * fish, fish, np.zeros(span.size))
        found[group in aside and species != "pink"].append(
            Population(name=name, group=group, species=species, counts=counts)
        )
    return found


def noaa() -> list[Population]:
    config = load_config([], {"data": {"noaa": str(NOAA)}, "analyses": {}})
    return planners_of(config)[0].checked.populations


def counted(population: Population) -> Series:
    known = np.isfinite(population.counts.natural)
    return Series(population.counts.years[known], population.counts.natural[known])


@dataclass(frozen=True)
class Cut:
    population: Population
    year: int
    level: float
    later: Floats  # the counts

    @property
    def known(self) -> float:
        return float(np.isfinite(self.later).mean())

    def falls(self, spawners: Floats) -> Floats:
        """In the years that were counted, for a forecast as for the outcome."""
        return declined(spawners[: self.later.size][np.isfinite(self.later)], self.level)

    def halved(self, spawners: Floats) -> Floats:
        """Whether each path fell by half."""
        counted = spawners[: self.later.size][np.isfinite(self.later)]
        return sliding_window_view(counted < self.level / 2, DECLINE_YEARS, axis=0).all(2).any(0)


def cuts(populations: list[Population], years: int, known: float = 0.9) -> Iterator[Cut]:
    for population in (each for each in populations if each.species != "pink"):
        series = counted(population)
        for year in CUTS:
            past = series.years[(series.years >= FIRST_YEAR) & (series.years <= year)]
            if past.size >= 15 and past[-1] == year and (past > year - 5).sum() >= 4:
                before, later = (
                    at_years(series.years, series.values, year + 1 + np.arange(*span))
                    for span in ((-10, 0), (years,))
                )
                cut = Cut(population, year, level_before(before), later)
                if cut.level >= 20 and cut.known >= known:
                    yield cut


class Forecaster:
    """One method. Where it needs ages and a series has none, it gets its species' usual ones."""

    def __init__(self, method: str, **settings: Any) -> None:
        analysis = {"method": method, "draws": PATHS, "replicates": 1, "hindcast": {}} | settings
        analyses = {"": analysis}
        if "ages" in METHODS[method].model_fields:
            analysis |= {"start": "recent", "failure_below": 0} | settings
            analyses |= {name: analysis | {"ages": ages} for name, ages in USUAL_AGES.items()}
        with TemporaryDirectory() as folder:
            Path(folder, "none.csv").write_text("population\nP\n")
            named = {name or "own": each for name, each in analyses.items()}
            config = {"data": {"populations": f"{folder}/none.csv"}, "analyses": named}
            self.planners = planners_of(load_config([], config))[1]

    def plan(self, population: Population) -> Assessment:
        usual = not population.ages.years.size and population.species in self.planners
        analysis = self.planners[population.species if usual else "own"](population, [])
        return Assessment(population, 1, (analysis,))

    def fit(self, cut: Cut) -> tuple[Assessment, Analysis, list[Ensemble]]:
        assessment = self.plan(cut.population.until(cut.year))
        [analysis] = assessment.analyses
        return (
            assessment,
            analysis,
            fit_analysis(reconstruct(assessment), analysis, [], ResultTables()),
        )

    def risks(self, cut: Cut, conditioned: bool = False) -> Floats | None:
        """If `conditioned`, it has the harvest and hatchery spawners that followed."""
        try:
            assessment, analysis, runs = self.fit(cut)
        except Unsupported:
            return None
        paths, settings, years = [], analysis.scenarios[0].settings, cut.later.size
        for run in runs:
            if conditioned and analysis.model.hindcast:
                whole = reconstruct(replace(assessment, population=cut.population, analyses=()))
                later = cut.year + 1 + np.arange(years)
                needed = np.column_stack([whole.runs.harvest_rate, whole.runs.counts.hatchery])
                if (
                    np.isfinite(at_years(whole.runs.counts.years, needed, later)).all(axis=1).mean()
                    < 0.9
                ):
                    return None
                settings = analysis.model.hindcast.load().conditioned(settings, whole, run, later)
            paths.append(project(assessment, analysis, run, settings, years, PATHS))
        return cut.falls(np.hstack(paths))

    def failures(self, group: list[Cut]) -> tuple[int, Floats, Floats] | None:
        """How many fell by half, and the same in each future: jointly, and as if independent."""
        members, kept = [], []
        for cut in group:
            with suppress(Unsupported):
                assessment, analysis, runs = self.fit(cut)
                members.append(Member(cut.population.name, assessment.seed, analysis, runs))
                kept.append(cut)
        if len(kept) < SMALLEST_GROUP:
            return None
        sharing, scenario = analysis.sharing, analysis.scenarios[0].name
        counts = []
        for each in (sharing, replace(sharing, stated=0)):
            found = estimate([member.ensembles[0].one_step_residuals for member in members], each)
            paths = trajectories(
                kept[0].population.group, members, {analysis.name: found}, [scenario], 0, 1
            )
            counts.append(
                sum(cut.halved(fish) for cut, (*_, fish) in zip(kept, paths, strict=True))
            )
        return sum(int(cut.falls(cut.later)[0]) for cut in kept), *counts


def groups(every: list[Cut]) -> list[list[Cut]]:
    found = defaultdict(list)
    for cut in every:
        found[cut.population.group, cut.year].append(cut)
    return [group for group in found.values() if len(group) >= SMALLEST_GROUP]
