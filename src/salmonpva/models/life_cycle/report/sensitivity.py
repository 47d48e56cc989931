"""Which rates of a life cycle matter most."""

from salmonpva.base.names import listed
from salmonpva.base.tables import Row, column
from salmonpva.pages import words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing import BLUE, ORANGE, Drawing, name_axis, room_for
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Which stages matter most", 85
_MOST_BARS = 30
_RATES = {"eggs": "eggs of a female", "repeat": "survival after spawning"}


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        rows = page.tables.rows("sensitivity", **lead.where())
        if not rows:
            continue
        rows.sort(key=lambda row: -round(abs(row["index"]), 4))
        content.blocks.append(_picture(lead, rows))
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
                text += (
                    " The most limiting capacity is that of"
                    f" “{words.name(capacities[0]['stage'])}”."
                )
            content.answers.append(("drivers", text))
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
    names = [f"{words.capital(words.name(row['stage']))}: {_rate(row)}" for row in shown]
    index = column(shown, "index")
    drawing = Drawing(height=0.7 + 0.23 * len(shown), left=room_for(names))
    axes = drawing.panels[0]
    bars = axes.barh(range(len(shown)), index, 0.7)
    for bar, row in zip(bars, shown, strict=True):
        capacity = row["rate"] == "capacity"
        bar.set_color(ORANGE if capacity else BLUE)
        drawing.key("Capacity" if capacity else "Survival, fecundity or share", bar)
    axes.bar_label(bars, [words.fixed(value) for value in index], padding=3, fontsize=7.5)
    name_axis(axes, names)
    axes.margins(x=0.14)
    axes.set_xlabel("Change in spawners (%) for each 1% of change")
    scenario = f", in the scenario “{words.name(rows[0]['scenario'])}”" * (
        len(lead.analysis.scenarios) > 1
    )
    cut = f" The largest {_MOST_BARS} are drawn." * (len(rows) > _MOST_BARS)
    return drawing.finish(
        f"How far natural spawners follow each rate, by {lead.named}{scenario}.{cut}",
        f"Ranked sensitivities, led by {names[0]}.",
    )
