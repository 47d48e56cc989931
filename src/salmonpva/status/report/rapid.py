"""Rapid status under Canada's Wild Salmon Policy."""

from salmonpva.base.tables import Row
from salmonpva.pages import words
from salmonpva.pages.benchmarks import disagreement
from salmonpva.pages.blocks import Heading, Picture
from salmonpva.pages.drawing.axes import names, years
from salmonpva.pages.drawing.looks import GREEN, GREY, ORANGE, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page
from salmonpva.status.generations import GENERATION
from salmonpva.status.rapid import BY_BENCHMARKS, DEFICIENT, NODES
from salmonpva.status.tables import RAPID_STATUS_TABLE

TITLE, ORDER = "Wild Salmon Policy rapid status", 22

_LOOKS = {
    "green": (GREEN, "up"),
    "amber": (ORANGE, "square"),
    "red": (RED, "down"),
    DEFICIENT: (GREY, "cross"),
}
_OF_DOMINANT = {23: "it is below the lower benchmark", 22: "it is not below the lower benchmark"}


def build(page: Page) -> Content:
    rows = page.tables.rows(RAPID_STATUS_TABLE)
    if not rows or "wsp" not in page.front.frameworks:
        return Content()
    last = rows[-1]
    sentence = f"Its Wild Salmon Policy rapid status in {last['year']} is {last['status']}"
    sentence += f", with {last['confidence']} confidence." if last["node"] else "."
    return Content(
        [f"{sentence} {_reason(page, last)}", _strip(rows), _basis(page, last) + _smoothing(last)],
        [("status", sentence)],
        [
            Heading(TITLE),
            "Each year's status follows a decision tree, on the counts up to that year. It looks at"
            " the geometric mean of natural spawners over the last generation, at the benchmarks,"
            " at the long-term average and at the change over three generations. It is a screening,"
            " and not the integrated status that experts assign.",
        ],
    )


def _reason(page: Page, row: Row) -> str:
    if row["generational_mean"] is None:
        return "Natural spawners are not known for every year of the last generation."
    mean = f"The last generation's geometric mean is {words.fish(row['generational_mean'])}"
    if not row["node"]:
        needed = "running generational means" if row["average_smooth"] else "counts"
        return f"{mean}, but with no benchmarks, 15 years of {needed} are needed."
    test = NODES[row["node"]][2]
    if page.population.cyclic and row["node"] in BY_BENCHMARKS:
        few = row["node"] in (22, 23)
        return (
            f"{mean}{', which is under 10,000' * few}. The dominant cycle's latest count is"
            f" {words.fish(row['dominant_count'])}, in {row['dominant_year']}, and the deciding"
            f" test is that {_OF_DOMINANT.get(row['node'], test)} (node {row['node']})."
        )
    if row["average_smooth"] and row["node"] not in (3, *BY_BENCHMARKS):
        share = words.fixed(row["long_term_trend"], 0)
        mean += f". Once smoothed, it is {share}% of the long-term average"
    return f"{mean}, and the deciding test is that {test} (node {row['node']})."


def _smoothing(row: Row) -> str:
    text = ""
    if row["trend_smooth"] or row["trend_years"] != 3 * row["generation"]:
        series = "running generational means" if row["trend_smooth"] else "counts"
        text = f" The change is taken over {row['trend_years']} years of {series}."
    if row["average_smooth"]:
        text += " The long-term trend is that of running generational means."
    return text


def _basis(page: Page, row: Row) -> str:
    text = f"A generation is {row['generation']} years, {GENERATION[row['generation_source']]}."
    if page.population.index:
        return f"{text} The counts are an index, so only their trends are tested."
    if not (source := row.get("benchmark_source")):
        return f"{text} No benchmarks are used."
    ends = f"{words.about(row['lower_benchmark'])} and {words.about(row['upper_benchmark'])}"
    text += f" The benchmarks are {ends} spawners"
    if source == "stated":
        return f"{text}, as stated."
    return f"{text}, by the fit of “{words.name(source)}”.{disagreement(page)}"


def _strip(rows: list[Row]) -> Picture:
    panel = Panel(years(), names(list(map(words.capital, _LOOKS))))
    for place, (status, look) in enumerate(_LOOKS.items()):
        panel.dots([row["year"] for row in rows if row["status"] == status], place, *look, 5.5)
    alt = f"Status by year, ending {rows[-1]['status']} in {rows[-1]['year']}."
    return picture([panel], "Rapid status in each year.", alt, 55)
