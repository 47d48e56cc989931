"""A group's past abundance and status, in the figures and tables of NOAA's reviews."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from salmonpva.base.tables import Row
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, grid
from salmonpva.pages.document import Sections
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import GREEN, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import axes_around, picture
from salmonpva.status.groups import AS_ONE
from salmonpva.status.metrics import BAND
from salmonpva.status.report.status import BY_SHARE, fraction_panel, smoothed_panel
from salmonpva.status.tables import GROUP_PRODUCTIVITY_TABLE, GROUP_STATUS_TABLE
from salmonpva.study.report.group.view import GroupPage

COUNTS, STATUS = "Counts and smoothed trends", "Status tables"
_ACROSS, _DOWN, _BANDS = 4, 4, 5  # a figure of that many panels fits a page, under a heading


def sections(page: GroupPage) -> tuple[Sections, Sections]:
    """The sections of the main text, and those of the detail."""
    counted = {name: each for name, each in page.pages.items() if each.tables.row(RUNS_TABLE)}
    if not counted:
        return [], []
    counts = {
        name: smoothed_panel(each.tables, each.population.recovery_goal)
        for name, each in counted.items()
    }
    mixed = {
        n: fraction_panel(each.tables) for n, each in counted.items() if each.has_hatchery_fish
    }
    metrics: dict[str, dict[tuple[str, int], Row]] = {name: {} for name in page.names}
    for row in page.tables.rows(GROUP_STATUS_TABLE):
        metrics[row["population"]][row["metric"], row["last_year"]] = row
    last = max(page.ends.values())
    status = _Status(page, metrics, range(last - BAND * (_BANDS - 1), last + 1, BAND), bool(mixed))
    productivity = (
        "The logarithm of smoothed natural spawners a generation later, over the total spawners of"
        " each year. Below 0, the spawners did not replace themselves."
    )
    smoothing = "Spawners on a log scale, smoothed with a 95% band."
    if min(page.ends.values()) < last:
        smoothing += " After a population's last count, its line is an extrapolation."
    tables = [status.means("_smoothed"), status.trends(), *[status.fractions()] * bool(mixed)]
    story: Sections = [
        (COUNTS, _panels(page, counts, smoothing)),
        (STATUS, [*[AS_ONE] * page.smoothed_as_one, *tables]),
        ("Natural share", _panels(page, mixed, "The percentage of spawners that are natural.")),
        ("Productivity", _panels(page, _productivity(page), productivity)),
    ]
    return story, [("Geometric means of the counts", [status.means("")])]


def _panels(page: GroupPage, panels: dict[str, Panel], caption: str) -> list[Block]:
    """Figures with a panel for each population, all over the same years."""
    x, step = axes_around(panels.values(), years(""), Axis())[0], _ACROSS * _DOWN
    each = [
        replace(panel, x=x, y=replace(panel.y, label=""), title=page.short(name))
        for name, panel in panels.items()
    ]
    widths = [1] * min(max(len(each), 2), _ACROSS)
    alt, height = "A panel for each population.", 200 / len(widths)
    firsts = range(0, len(each), step)
    return [picture(each[first : first + step], caption, alt, height, widths) for first in firsts]


def _productivity(page: GroupPage) -> dict[str, Panel]:
    panels = {}
    for name, own in page.tables[GROUP_PRODUCTIVITY_TABLE].groupby("population"):
        panels[name] = panel = Panel(years(), Axis())
        panel.bars(own.year, own.log_ratio.where(own.log_ratio >= 0), GREEN)
        panel.bars(own.year, own.log_ratio.where(own.log_ratio < 0), RED)
        panel.level(0)
    return {name: panels[name] for name in page.names if name in panels}


@dataclass(frozen=True)
class _Status:
    """Builds the tables of NOAA's status metrics, with a row for each population."""

    page: GroupPage
    metrics: dict[str, dict[tuple[str, int], Row]]  # by population, then metric and last year
    ends: range  # of the bands
    mixed: bool  # some spawners are hatchery fish

    def _value(self, name: str, metric: str, end: int) -> float | None:
        return self.metrics[name].get((metric, end), {}).get("value")

    def _by_band(self, name: str, cell: Callable[[int], str]) -> dict[str, str]:
        return {"Population": self._named(name)} | {
            f"{end - BAND + 1}–{end}": cell(end) for end in self.ends
        }

    def _named(self, name: str) -> str:
        """A population's name, with the year of its last count if that is before the group's."""
        end = self.page.ends.get(name, self.ends[-1])
        return self.page.short(name) + f" (to {end})" * (end < self.ends[-1])

    def means(self, kind: str) -> Block:
        def both(show: Callable[[str], str], kind: str = kind) -> str:
            natural, total = (show(f"geomean_{origin}{kind}") for origin in ("natural", "total"))
            if natural == total and not (natural and self.mixed):
                return natural
            return f"{natural or words.UNKNOWN} ({total or words.UNKNOWN})"

        def mean(name: str, end: int, metric: str) -> str:
            return words.fish(value) if (value := self._value(name, metric, end)) else ""

        def change(name: str, metric: str) -> str:
            before, now = (self._value(name, metric, end) for end in self.ends[-2:])
            return words.fixed(100 * (now / before - 1), 0, "+") if before and now else ""

        def line(name: str) -> dict[str, str]:
            means = self._by_band(name, lambda end: both(partial(mean, name, end)))
            means["Change (%)"] = both(partial(change, name))
            if kind and self.page.smoothed_as_one:
                means["Change in counts (%)"] = both(partial(change, name), "")
            return means

        caption = (
            f"Geometric means of {'smoothed' if kind else 'counted'} natural spawners, with any"
            " totals in brackets, and the change between the last two bands. A band needs two"
            " counts above zero, and stops at the population's last count."
        )
        return grid(caption, list(map(line, self.page.names)))

    def fractions(self) -> Block:
        def share(name: str, end: int) -> str:
            return words.percent(self._value(name, "fraction_natural", end)).strip(words.UNKNOWN)

        lines = [self._by_band(name, partial(share, name)) for name in self.page.names]
        return grid("The mean share of spawners that are natural.", lines)

    def trends(self) -> Block:
        shown = {"trend_15": ""}
        if self.page.smoothed_as_one:
            shown["trend_15_counted"] = ", counts"
        found = {
            name: {
                f"{row['first_year']}–{row['last_year']}{shown[metric]}": "{} ({} to {})".format(
                    *(words.fixed(row[end], 2, "+") for end in ("value", "lower", "upper"))
                )
                for (metric, _), row in own.items()
                if metric in shown
            }
            for name, own in self.metrics.items()
        }
        if not (periods := sorted({period for own in found.values() for period in own})):
            return "No population has the counts for a 15-year trend."
        caption = (
            "The yearly trend in the logarithm of smoothed natural spawners. It needs two counts in"
            " the first five years and two in the last. Its 95% interval takes the smoothed values"
            " as exact, and so is too narrow."
        )
        blank = dict.fromkeys(periods, "")
        if self.page.smoothed_as_one:  # the subgroup column is dropped, to make room
            caption += f" Beside it, the trend in the counts above zero. {BY_SHARE}"
            return grid(caption, [{"Population": self._named(n)} | blank | found[n] for n in found])
        lines = [
            self.page.label(name) | {"Population": self._named(name)} | blank | own
            for name, own in found.items()
        ]
        return grid(caption, lines, 2)
