"""Read and check a study's tables, and gather each population's rows."""

import math
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base import limits
from salmonpva.base.faults import Fault, InputError
from salmonpva.base.names import fold, spelt_once, suggest, tidiest, year_ranges
from salmonpva.base.notes import Note
from salmonpva.data.check import fisheries, layouts
from salmonpva.data.check.ages import check_ages
from salmonpva.data.check.brood_table import with_broods
from salmonpva.data.check.details import check_details, numbered_columns
from salmonpva.data.check.escapement import check_counts
from salmonpva.data.check.findings import Findings, Rows
from salmonpva.data.check.losses import check_losses
from salmonpva.data.check.noaa import split_noaa
from salmonpva.data.check.roster import UNNAMED, Roster, names_in
from salmonpva.data.check.species import name_by_species
from salmonpva.data.check.twins import warn_of_twins
from salmonpva.data.population import Ages, Population, Series
from salmonpva.data.read.records import Record, Table
from salmonpva.data.settings import DataSettings, Needs

_SHAREABLE = ("harvest", "other_mortality", "covariates")
_COUNTS = ("escapement", "broods")


@dataclass(frozen=True)
class Checked:
    populations: list[Population]  # those selected, by name
    roster: Roster
    tables: dict[str, dict[str, Table]]  # those that each analysis asked for
    everyone: list[Population]  # all populations, including those not selected


def check_tables(config: DataSettings, needs: dict[str, Needs], findings: Findings) -> Checked:
    """Check all tables. Errors in rows go to `findings`; an error in a whole file is raised."""
    covariates = sorted({name for each in needs.values() for name in each.covariates})
    tables = _read_all(config, covariates, findings)
    own = {
        name: {key: table for key, asked in each.tables.items() if (table := findings.read(*asked))}
        for name, each in needs.items()
    }
    others = [table for each in own.values() for table in each.values()]
    if any(not fault.population for fault in findings.faults):
        spoilt = [fault for table in [*tables.values(), *others] for _, fault in table.spoilt]
        raise InputError([*findings.faults, *spoilt])

    roster = _roster(tables, others, findings)
    if not roster.names and any(each.unnamed for each in needs.values()):
        roster = Roster({fold(UNNAMED): UNNAMED}, findings)
    split = {
        name: roster.split(table, shareable=name in _SHAREABLE) for name, table in tables.items()
    }
    if "harvest" in tables:
        details = split.get("populations", {})
        lists = [
            fisheries.listed_fisheries(next(iter(details.get(n, ())), None))
            for n in roster.names.values()
        ]
        fisheries.check_unlisted(
            split["harvest"].get("", []), lists, tables["harvest"].file, findings
        )
    numbered = numbered_columns(tables.get("populations"))
    everyone = [
        _population(name, config, tables, split, covariates, numbered, findings=findings)
        for name in sorted(roster.names.values())
    ]
    groups = spelt_once(each.group for each in everyone)
    everyone = [replace(each, group=groups[fold(each.group)]) for each in everyone]
    if not config.data.noaa:
        everyone = warn_of_twins(everyone)
    return Checked(_selected(everyone, config, roster, findings), roster, own, everyone)


def _read_all(config: DataSettings, covariates: list[str], findings: Findings) -> dict[str, Table]:
    data = config.data
    if covariates and not data.covariates:
        findings.faults.append(Fault("an analysis has a covariate", "Add data.covariates."))
    findings.has_broods = bool(data.broods)
    wanted = [*layouts.BY_ROLE.values(), layouts.covariates(covariates)]
    tables = {
        layout.name: table
        for layout in wanted
        if (table := findings.read(getattr(data, layout.name), layout))
    }
    name_by_species([tables[name] for name in _COUNTS if name in tables], tables.values())
    if noaa := tables.pop("noaa", None):
        tables |= split_noaa(noaa, findings)
    return tables


def _roster(tables: dict[str, Table], parameters: list[Table], findings: Findings) -> Roster:
    """List the study's populations: those with counts, and those listed with given parameters."""
    listed = names_in(tables.get("populations"))
    counted = names_in(tables.get("broods")) | names_in(tables.get("escapement"))
    given = {folded: name for table in parameters for folded, name in names_in(table).items()}
    if counted:
        names = counted | {k: name for k, name in listed.items() if k in counted or k in given}
    else:
        others = [names_in(table) for table in tables.values()]
        names = listed or given or next(filter(None, others), {})
    if not names and (tables.keys() & _COUNTS or parameters):
        names = {fold(UNNAMED): UNNAMED}
    return Roster(names, findings)


def _population(
    name: str,
    config: DataSettings,
    tables: dict[str, Table],
    split: dict[str, dict[str, list[Record]]],
    covariates: list[str],
    numbered: list[str],
    *,
    findings: Findings,
) -> Population:
    notes: list[Note] = []
    first, last = config.select.first_year or 0, config.select.last_year or limits.LAST_YEAR

    def rows(table: str) -> Rows:
        found, records = tables.get(table, Table(table, "")), split.get(table, {})
        shared = records.get("", [])
        if table == "harvest":
            shared = fisheries.narrow(shared, details, tables.get(table))
        if shared and (species := fold(label("species"))):
            named = ((record, fold(record.get("species", ""))) for record in shared)
            shared = [record for record, own in named if own in species or species in own]
        own = [*records.get(name, []), *shared]
        # A covariate's window reaches beyond the broods, so its years are not cut.
        kept = [r for r in own if table == "covariates" or first <= r.get("year", first) <= last]
        result = Rows(name, table, found.file, found.columns, kept, findings=findings, notes=notes)
        if table in _COUNTS and len(kept) < len(own):
            left_out = year_ranges(r["year"] for r in own if not first <= r["year"] <= last)
            result.note(f"These years are outside the selection and are left out: {left_out}.")
        if kept and table != "populations":
            early, late = (pick(kept, key=lambda r: r["year"]) for pick in (min, max))
            if late["year"] - early["year"] >= limits.YEAR_SPAN:
                problem = f"the years of '{name}' span over the limit of {limits.YEAR_SPAN}"
                result.fault(problem, "Check them for a slip.", early, late)
        return result

    details = rows("populations")
    about, stated = check_details(details, numbered)

    def label(column: str) -> str:
        from_counts = [
            r.get(column, "") for table in _COUNTS for r in split.get(table, {}).get(name, [])
        ]
        return about.get(column, "") or min(filter(None, from_counts), key=tidiest, default="")

    counts, harvest = rows("escapement"), rows("harvest")
    if len(split.get("escapement", ())) > 1 and any(
        not record.get("population", "")
        and math.isnan(record.get("rate"))
        and record.get("catch") > 0
        for record in harvest.records
    ):
        message = "A catch that names no population is charged in full to this one."
        harvest.note(message, level="warning")
    if config.data.noaa and harvest.records:
        harvest.note("NOAA's CATCH is taken as natural fish.")

    population = Population(
        name=name,
        group=label("group"),
        subgroup=label("subgroup"),
        species=label("species"),
        **stated,
        counts=check_counts(counts),
        ages=check_ages(rows("ages")) if "ages" in tables else Ages(),
        harvest=check_losses(harvest),
        other_mortality=check_losses(rows("other_mortality")),
        covariates=_covariates(rows("covariates"), covariates) if covariates else {},
        fill=tuple(sorted(set(config.fill))),
        cut_year=config.select.last_year,
    )
    population = with_broods(population, rows("broods"))
    ordered = sorted(set(notes), key=lambda note: (note.table, note.year or 0, note.message))
    return replace(population, notes=tuple(ordered))


def _covariates(rows: Rows, names: list[str]) -> dict[str, Series]:
    """A population's own value for a year wins over one that is given for all."""
    records = rows.once_each(lambda r: (r["year"], bool(r.get("population", ""))), names)
    records.sort(key=lambda r: (r["year"], bool(r.get("population", ""))))
    known = {n: {r["year"]: r[n] for r in records if not math.isnan(r[n])} for n in names}
    return {
        name: Series(np.array(list(values), dtype=np.int64), np.array(list(values.values())))
        for name, values in known.items()
    }


def _selected(
    everyone: list[Population], config: DataSettings, roster: Roster, findings: Findings
) -> list[Population]:
    select = config.select
    names = roster.resolve(select.populations, "select.populations")
    groups = {population.group for population in everyone} - {""}
    for group in select.groups:
        if fold(group) not in map(fold, groups):
            problem = f"select.groups names an unknown group '{group}'"
            findings.faults.append(Fault(problem, suggest(group, groups)))
    return [
        population
        for population in everyone
        if (not select.populations or population.name in names)
        and (not select.groups or fold(population.group) in map(fold, select.groups))
    ]
