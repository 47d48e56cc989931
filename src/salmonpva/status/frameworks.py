"""The tables of rapid status and of decline, with notes of all that they assume."""

from statistics import median

from salmonpva.base.tables import Note, Row, Tables, each_year
from salmonpva.data.abundance import ON_TOTAL
from salmonpva.engine.analysis import Assessment
from salmonpva.engine.headline import Headline
from salmonpva.status.decline import declines
from salmonpva.status.generations import GENERATION, generation_of, with_fish
from salmonpva.status.rapid import rapid_status

_FROM_FIT = {"lower_benchmark": ("s_gen", 1.0), "upper_benchmark": ("s_msy", 0.8)}


def tabulate_frameworks(assessment: Assessment, headline: Headline, tables: Tables) -> None:
    """`tables` already has the fits' benchmarks."""
    population, counts = assessment.population, assessment.population.counts
    if not counts.years.size:
        return
    generation, source = generation_of(population)
    about: Row = {"generation": generation, "generation_source": source}
    said = []
    if source != "stated":
        said.append(
            f"For status and decline, a generation is {generation} years, {GENERATION[source]}."
        )
    ends = _benchmarks(assessment, _leading_fit(assessment, headline, tables), said)
    pair = (ends["lower_benchmark"], ends["upper_benchmark"]) if ends else None
    for row in rapid_status(population, generation, pair):
        tables.add("rapid_status", **row, **ends, **about)
    rows = declines(population, generation)
    for row in rows:
        tables.add("decline", **row, **about)
    if not any(row["period"] == "three_generations" for row in rows):
        said.append("Too few of the last three generations were counted to give their decline.")
    if any(row["basis"] == "total" for row in rows):
        said.append(ON_TOTAL.format(what="the decline"))
    if any(row["cyclic"] for row in rows):
        said.append("The run is taken as cyclic, so status and decline allow for its brood lines.")
    tables.note(*(Note("info", message) for message in said))
    zeros = counts.years[(counts.natural == 0) & with_fish(population)]
    message = "For status and decline, a count of zero is half a fish."
    tables.note(*each_year("info", message, zeros, "escapement"))


def _benchmarks(assessment: Assessment, fit: list[Row], said: list[str]) -> Row:
    """Both, and where they are from; or nothing."""
    population = assessment.population
    stated = {name: value for name in _FROM_FIT if (value := getattr(population, name))}
    if population.index:
        said += ["The counts are an index, so the stated benchmarks are not used."] * bool(stated)
        return {}
    if len(stated) == len(_FROM_FIT):
        return stated | {"benchmark_source": "stated"}
    fitted = {}
    for name, (benchmark, share) in _FROM_FIT.items():
        rows = [row for row in fit if row["benchmark"] == benchmark]
        if rows and all(row["share_none"] <= 0.5 for row in rows):
            fitted[name] = share * median(row["median"] for row in rows)
    ends = fitted | stated
    if len(ends) < len(_FROM_FIT) or ends["lower_benchmark"] > ends["upper_benchmark"]:
        if fit or stated:
            said.append(
                "Neither the populations table nor the leading fit gives a lower benchmark and an"
                " upper one above it, so the yearly status uses none."
            )
        return {}
    taken = {
        "lower_benchmark": "Sgen as its lower",
        "upper_benchmark": "80% of Smsy as its upper",
    }
    said.append(
        f"The yearly status takes {' and '.join(taken[n] for n in taken if n not in stated)}"
        f" benchmark, from the fit of “{fit[0]['analysis'].replace('_', ' ')}” to the whole record."
    )
    return ends | {"benchmark_source": fit[0]["analysis"]}


def _leading_fit(assessment: Assessment, headline: Headline, tables: Tables) -> list[Row]:
    name, rrs = headline.analysis, headline.rrs
    for analysis in sorted(assessment.analyses, key=lambda a: (a.drops_zeros, a.name != name)):
        chosen = rrs if rrs in analysis.rrs else analysis.rrs[0]
        if rows := tables.rows("benchmarks", analysis=analysis.name, rrs=chosen):
            return rows
    return []
