"""Which of COSEWIC's and the IUCN's thresholds for decline, numbers and risk are met."""

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, grid
from salmonpva.pages.page import Content, Page
from salmonpva.status.generations import GENERATION
from salmonpva.status.listing import MET, UNJUDGED
from salmonpva.status.tables import DECLINE_TABLE, LISTING_TABLE

TITLE, ORDER = "Listing criteria", 24

_BODIES = {"cosewic": "COSEWIC", "iucn": "IUCN"}
_NAMES = {
    "threatened": {"cosewic": "Threatened", "iucn": "Vulnerable"},
    "endangered": {"cosewic": "Endangered", "iucn": "Endangered"},
    "critically_endangered": {"iucn": "Critically Endangered"},
}
_SUBJECTS = {"A2": "decline", "C1": "a small, declining population", "D": "numbers", "E": "risk"}
_NEVER_JUDGED = (
    "These criteria are never judged here: A1 (a past decline whose causes have ceased), A3 and A4"
    " (declines that reach into the future), B (a small range), C2 (the structure and fluctuations"
    " of a small population) and D2 (a restricted area). Any of them could qualify a population."
)
_NO_DECISION = (
    "This is not a listing decision. The criteria apply to a whole species or designatable unit,"
    " and an assessment also weighs range, threats and rescue from elsewhere."
)


def build(page: Page) -> Content:
    bodies = [body for body in _BODIES if body in page.front.frameworks]
    rows = [
        row for row in page.tables.rows(LISTING_TABLE) if _NAMES[row["category"]].keys() & bodies
    ]
    if not rows:
        return Content()
    summary = f"{_met(rows, bodies)}{_unjudged(rows, bodies)}"
    caption = (
        "Mature fish are the mean yearly natural spawners of the last generation, which is"
        f" {rows[0]['generation']} years, {GENERATION[rows[0]['generation_source']]}. The risk is"
        " from the analysis that leads the first page. It is that of falling below a threshold, and"
        " so is higher than that of dying out."
    )
    if page.population.index:
        caption += " The counts are an index, so they give no number of fish."
    cells = [
        {
            "Category": _named(dict.fromkeys(bodies, str(row["category"]))),
            "Threshold": _threshold(row),
            "Here": _here(page, row),
            "Result": row["result"],
        }
        for row in rows
    ]
    table = grid(caption, cells, labels=4)
    content = Content([f"{summary} {_NO_DECISION}", table, _NEVER_JUDGED])
    limits = "Criteria A1, A3, A4, B, C2 and D2 are not judged, and this is not a listing decision."
    content.answer("status", f"{summary} {limits}")
    if declines := page.tables.rows(DECLINE_TABLE):
        content.blocks.append(_declines(declines))
    return content


def _named(categories: dict[str, str]) -> str:
    """Name each listing body's category in its own terms, if the body has that category."""
    return listed(
        f"{_NAMES[category][body]} ({_BODIES[body]})"
        for body, category in categories.items()
        if body in _NAMES[category]
    )


def _met(rows: list[Row], bodies: list[str]) -> str:
    """A sentence on the most severe category met under each criterion. Later rows are worse."""
    met, each = [row for row in rows if row["result"] == MET], []
    for criterion, subject in _SUBJECTS.items():
        own = [row["category"] for row in met if row["criterion"] == criterion]
        severest = {body: name for body in bodies for name in own if body in _NAMES[name]}
        if severest:
            each.append(f"for {subject} ({criterion}), {_named(severest)}")
    if not each:
        return "Of the listing thresholds that can be judged, it meets none."
    which = "this threshold" if len(each) == 1 else "these thresholds"
    text = f"It meets {which}: {'; '.join(each)}."
    if decline := next((row for row in met if row["criterion"] == "A2"), None):
        text += (
            f" The chance that the decline is over {decline['decline_threshold']}% is"
            f" {words.chance(decline['p_over_threshold'])}."
        )
    return text


def _unjudged(rows: list[Row], bodies: list[str]) -> str:
    each = []
    for criterion in _SUBJECTS:
        own = [row for row in rows if row["criterion"] == criterion]
        unknown = [row["category"] for row in own if row["result"] == UNJUDGED]
        if len(unknown) == len(own):
            each.append(criterion)
        elif unknown:
            names = (next(_NAMES[c][b] for b in bodies if b in _NAMES[c]) for c in unknown)
            each.append(f"{criterion} (for {listed(names)})")
    noun = "Criterion" if len(each) == 1 else "Criteria"
    return f" {noun} {listed(each)} cannot be judged from this study." if each else ""


def _threshold(row: Row) -> str:
    parts = []
    if fish := row.get("mature_fish_threshold"):
        parts.append(f"under {fish:,} mature fish")
    if size := row.get("decline_threshold"):
        parts.append(f"a decline of {size}% in {row['years']} years")
    if risk := row.get("risk_threshold"):
        parts.append(f"a risk of {risk:.0%} in {row['years']} years")
    return f"{row['criterion']}: {', and '.join(parts)}"


def _here(page: Page, row: Row) -> str:
    parts = []
    if row.get("mature_fish") is not None:
        parts.append(f"{words.fish(row['mature_fish'])} fish")
    if row.get("percent_change") is not None:
        parts.append(words.change(row["percent_change"]))
    if row.get("risk") is not None and page.headline:
        # The simulation error is known only at the horizons of the table `risk`.
        lead = page.headline.where("rrs", "curve", "scenario", "criterion")
        exact = page.tables.row(RISK_TABLE, **lead, horizon=row["horizon"])
        finest = 3 / page.headline.row["paths"]
        risk = words.risk(exact) if exact else words.chance(row["risk"], finest=finest)
        parts.append(f"{risk} in {row['horizon']} years")
    return ", ".join(parts)


def _declines(rows: list[Row]) -> Grid:
    caption = (
        "The change along a line through the logarithms of spawners, and the chance that the"
        " decline is over each size. Years are taken as independent, so the chances are too sure"
        " where good and bad years come in runs."
    )
    if rows[0]["basis"] == "total":
        caption += " These are total spawners, hatchery fish included."
    cells = [
        {
            "Period": words.capital(words.name(row["period"])),
            "Years": f"{row['first_year']}–{row['last_year']}",
            "Counts": str(row["counts"]),
            "Change": words.change(row["percent_change"]),
            "95% interval": words.interval(row, words.change),
            **{f"Over {size}%": words.chance(row[f"p_{size}"]) for size in (30, 50, 70)},
        }
        for row in rows
    ]
    return grid(caption, cells, labels=2)
