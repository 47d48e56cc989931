"""The tables of rapid status, decline, listing and the latest counts, with what they assume."""

from salmonpva.base.notes import ASIDE, FIRST_PAGE, Note, each_year
from salmonpva.base.tables import ResultTables, Row
from salmonpva.data.abundance import ON_TOTAL
from salmonpva.data.population import Population
from salmonpva.engine.analysis import Assessment
from salmonpva.engine.headline import BenchmarkFit
from salmonpva.engine.summary import Summary
from salmonpva.status.decline import declines
from salmonpva.status.generations import GENERATION, generation_of, with_fish
from salmonpva.status.listing import listing
from salmonpva.status.rapid import BY_BENCHMARKS, NODES, node_of, rapid_status
from salmonpva.status.recent import tabulate_recent
from salmonpva.status.tables import DECLINE_TABLE, LISTING_TABLE, RAPID_STATUS_TABLE

_FROM_FIT = {"lower_benchmark": ("s_gen", 1.0), "upper_benchmark": ("s_msy", 0.8)}


def tabulate_frameworks(summary: Summary) -> None:
    """Adds to the summary's tables, which already have the fits' benchmarks and any risks."""
    assessment, tables, lead = summary.assessment, summary.tables, summary.leading.first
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
    ends = _benchmarks(assessment, _leading_fit(summary), tables, said)
    pair = (ends["lower_benchmark"], ends["upper_benchmark"]) if ends else None
    statuses = rapid_status(population, generation, pair)
    for row in statuses:
        tables.add(RAPID_STATUS_TABLE, **row, **ends, **about)
    if ends and statuses and statuses[-1]["node"] in BY_BENCHMARKS:
        tables.note(*_dominant_cycle_notes(population, statuses[-1] | ends))
    rows = declines(population, generation)
    for row in rows:
        tables.add(DECLINE_TABLE, **row, **about)
    for row in listing(population, generation, lead, tables):
        tables.add(LISTING_TABLE, **row, **about)
    tabulate_recent(population, generation, lead.criterion.threshold if lead else None, tables)
    if not any(row["period"] == "three_generations" for row in rows):
        said.append("Too few of the last three generations were counted to give their decline.")
    if any(row["basis"] == "total" for row in rows):
        said.append(ON_TOTAL.format(what="the decline"))
    if any(row["cyclic"] for row in rows + statuses[-1:]):
        said.append("The run is taken as cyclic, so status and decline allow for its brood lines.")
    tables.note(*(Note("info", message) for message in said))
    zeros = counts.years[(counts.natural == 0) & with_fish(population)]
    message = "For status and decline, a count of zero is half a fish."
    if population.average_smooth:
        message += (
            " In the smoothed long-term trend, a generation with a zero is taken as 18% of the"
            " lowest generation without one."
        )
    tables.note(*each_year("info", message, zeros, "escapement"))


def _dominant_cycle_notes(population: Population, last: Row) -> list[Note]:
    """`last` is the latest status, which the benchmarks decided."""
    if not last["cyclic"]:
        return []
    if population.cyclic:
        message = (
            "The dominant cycle's latest count is compared with benchmarks that were fitted to all"
            " cycles. State that cycle's own as 'lower_benchmark' and 'upper_benchmark'."
        )
        return [Note("warning", message, gravity=ASIDE)] * (last["benchmark_source"] != "stated")
    mean, change = last["generational_mean"], last["percent_change"]
    long_term = last["long_term_trend"]
    ends = last["lower_benchmark"], last["upper_benchmark"]
    node = node_of(mean, long_term, change, ends, population.index, last["dominant_count"])
    if node is None or node == last["node"]:
        return []
    message = (
        "The counts look cyclic, but rapid status compares the benchmarks with the generational"
        " mean. If they are the dominant cycle's benchmarks, set 'cyclic' to yes in the populations"
        f" table: the status in {last['year']} would then be {NODES[node][0]}."
    )
    return [Note("warning", message, gravity=ASIDE)]


def _benchmarks(
    assessment: Assessment, fit: BenchmarkFit | None, tables: ResultTables, said: list[str]
) -> Row:
    """Return the lower and upper benchmarks and their source, or {} if there is no valid pair."""
    population = assessment.population
    stated = {name: value for name in _FROM_FIT if (value := getattr(population, name))}
    if population.index:
        said += ["The counts are an index, so the stated benchmarks are not used."] * bool(stated)
        return {}
    if len(stated) == len(_FROM_FIT):
        return stated | {"benchmark_source": "stated"}
    fitted = {}
    for name, (benchmark, share) in _FROM_FIT.items():
        if fit and (estimate := fit.estimate(benchmark, tables)):
            fitted[name] = share * estimate["median"]
    ends = fitted | stated
    if not fit or len(ends) < len(_FROM_FIT) or ends["lower_benchmark"] > ends["upper_benchmark"]:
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
        f" benchmark, from the fit of “{fit.analysis.name.replace('_', ' ')}” to the whole record."
    )
    return ends | {"benchmark_source": fit.analysis.name}


def _leading_fit(summary: Summary) -> BenchmarkFit | None:
    fit, headline, tables = summary.leading.benchmarks, summary.headline, summary.tables
    if fit and headline.benchmarks not in (None, fit.analysis.name):
        message = (
            f"The analysis “{headline.benchmarks}” could not run here, so the benchmarks are from"
            f" “{fit.analysis.name}”.".replace("_", " ")
        )
        tables.note(Note("warning", message))
    if fit and fit.analysis.reliability.benchmark_caution:
        tables.note(Note("warning", fit.analysis.reliability.benchmark_caution, gravity=FIRST_PAGE))
    return fit
