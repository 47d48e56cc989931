"""Numbers and names as a reader should see them."""

import math
from collections.abc import Callable

from salmonpva.base.tables import Row

UNKNOWN = "–"


def digits(value: float | None, significant: int = 3) -> str:
    if value is None:
        return UNKNOWN
    if value == 0 or not 1e-7 < abs(value) < 1e12:
        return f"{value + 0.0:.{significant - 1}e}".replace("-", "−") if value else "0"
    value = float(f"{value:.{significant}g}")  # 0.96 to one digit is 1, and not 1.0
    places = significant - 1 - math.floor(math.log10(abs(value)))
    return f"{value:,.{max(places, 0)}f}".replace("-", "−")


def fixed(value: float | None, places: int = 2, sign: str = "") -> str:
    if value is None:
        return UNKNOWN
    rounded = round(value, places) + 0.0
    return f"{rounded:{sign if rounded else ''},.{places}f}".replace("-", "−")


def fish(value: float | None) -> str:
    return fixed(value, 0)


def about(value: float | None) -> str:
    """A simulated or estimated number of fish, to two significant digits."""
    return fish(value) if value is None or value < 10 else digits(value, 2)


def percent(share: float | None, places: int = 0) -> str:
    """A share that was observed or stated, and so may be exactly none or all."""
    return UNKNOWN if share is None else f"{fixed(share * 100, places)}%"


def change(percent: float | None, places: int = 0) -> str:
    return UNKNOWN if percent is None else f"{fixed(percent, places, '+')}%"


def ordinal(number: int) -> str:
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"


def chance(probability: float, error: float = 0.01, finest: float = 0.001) -> str:
    """A simulated probability. It never reads 0% or 100%.

    It has a decimal place only if its standard `error` is small. `finest` is the smallest
    probability that the simulation could detect.
    """
    nearer_end = min(probability, 1 - probability)
    step = 0.001 if error < 0.002 and nearer_end < 0.0995 and finest < 0.01 else 0.01
    floor = min(math.ceil(max(finest, step) / step - 1e-9) * step, 0.5)
    if nearer_end < floor - 1e-12:
        return (
            f"under {floor * 100:.3g}%" if probability < 0.5 else f"over {(1 - floor) * 100:.3g}%"
        )
    return percent(probability, 1 if step < 0.01 else 0)


def risk(row: Row) -> str:
    # Seeing nothing in n independent trials still leaves room for a chance of 3 in n.
    return chance(row["probability"], row["mc_se"], 3 / row["paths"])


def roughly(row: Row) -> str:
    text = risk(row)
    return text if text[0].isalpha() else f"about {text}"


def spread(row: Row) -> str:
    """The 95% interval of the risk across parameter draws."""
    if row["draws"] == 1 or row["lower"] is None:
        return ""
    low, high = (chance(row[end]) for end in ("lower", "upper"))
    return risk(row) if row["lower"] == row["upper"] else low if low == high else f"{low} to {high}"


def brief(text: str) -> str:
    """Shorten a risk in words, to fit a narrow column."""
    return text.replace("under ", "<").replace("over ", ">").replace(" ", "\u00a0")


def span(low: str, high: str) -> str:
    return "" if UNKNOWN in (low, high) else f"{low} to {high}"


def interval(row: Row, show: Callable[..., str], *options: object) -> str:
    """A row's `lower` and `upper` as a range, each formatted by `show(value, *options)`."""
    return span(show(row["lower"], *options), show(row["upper"], *options))


def name(key: str) -> str:
    """A scenario's or an analysis's name, as words."""
    return key.replace("_", " ").strip() or key


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def analysis(key: str, title: str, method: str = "") -> str:
    return title if key == method else f"{capital(name(key))} ({title})"
