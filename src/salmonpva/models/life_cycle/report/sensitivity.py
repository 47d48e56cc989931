"""Which rates of a life cycle matter most."""

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.models.life_cycle.tables import SENSITIVITY_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing.axes import Axis, names
from salmonpva.pages.drawing.looks import BLUE, ORANGE
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Which stages matter most", 85
_MOST_BARS = 30
_OTHER_RATES = (BLUE, 1, "Survival, fecundity or share")
_RATES = {"eggs": "eggs of a female", "repeat": "survival after spawning"}


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        rows = page.tables.rows(SENSITIVITY_TABLE, **lead.where())
        if not rows:
            continue
        rows.sort(key=lambda row: -round(abs(row["index"]), 4))
        content.add(page, lead, _picture(lead, rows))
        if page.is_headline(lead):
            size = words.digits(abs(rows[0]["index"]), 2)
            leaders = [
                f"“{words.name(row['stage'])}” ({_rate(row)})"
                for row in rows
                if words.digits(abs(row["index"]), 2) == size
            ]
            text = (
                f"Spawner numbers respond most to the {'stages' if leaders[1:] else 'stage'}"
                f" {listed(leaders)}: by about {size}% for each 1% of change."
            )
            capacities = [row for row in rows if row["rate"] == "capacity"]
            if len(capacities) > 1:
                stage = words.name(capacities[0]["stage"])
                text += f" The most limiting capacity is that of “{stage}”."
            content.answer("drivers", text)
        content.methods = [
            Heading("Sensitivity"),
            (
                "Each parameter P is changed by 25% and 50% each way, in the model without noise."
                " With R the mean of natural spawners over the later half of the projection, the"
                " index is the mean of"
            ),
            Equation("(ΔR / R) / (ΔP / P)."),
            (
                "A survival or a share is held at 1, and ΔP is the change really made. The index"
                " says what a change would do, not how easy it is to make. It runs high in a"
                " population that barely replaces itself."
            ),
        ]
    return content


def _rate(row: Row) -> str:
    rate = _RATES.get(row["rate"], words.name(row["rate"]))
    years = f", {words.name(row['years'])}" if row["years"] else ""
    return f"{'share ' * rate.startswith('to ')}{rate}{years}"


def _picture(lead: Lead, rows: list[Row]) -> Picture:
    shown = rows[:_MOST_BARS]
    labels = [f"{words.capital(words.name(row['stage']))}: {_rate(row)}" for row in shown]
    index = [row["index"] for row in shown]
    low, high = min(0, *index), max(0, *index)
    room = 0.14 * (high - low)
    title = "Change in spawners (%) for each 1% of change"
    panel = Panel(Axis(title, low - room * (low < 0), high + room), names(labels))
    for place, (value, row) in enumerate(zip(index, shown, strict=True)):
        look = (ORANGE, 1, "Capacity") if row["rate"] == "capacity" else _OTHER_RATES
        panel.boxes((0, value), (place - 0.35, place + 0.35), *look)
        beyond, anchor = (value - room / 10, "end") if value < 0 else (value + room / 10, "start")
        panel.text(beyond, place, words.fixed(value), anchor)
    name = lead.scenario_name(rows[0])
    scenario = f", in the scenario “{name}”" if name else ""
    cut = f" The largest {_MOST_BARS} are drawn." * (len(rows) > _MOST_BARS)
    return picture(
        [panel],
        f"How far natural spawners follow each rate, by {lead.named}{scenario}.{cut}",
        f"Ranked sensitivities, led by {labels[0]}.",
        (12 if max(map(len, labels)) <= 44 else 19) * len(shown),
    )
