"""The report of one analysis of tagged fish, and the index's links to them."""

from salmonpva.base.names import slug
from salmonpva.base.tables import ResultTables, Row
from salmonpva.models.tagging.marks import TagStudy, TwoSamples, in_symbols, model_names
from salmonpva.models.tagging.tables import MARK_COUNTS_TABLE, MARK_MODELS_TABLE, MARKS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Block, Bullets, Equation, Grid, Heading, Links, Picture, grid
from salmonpva.pages.document import Document, Sections
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, ORANGE
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.page import Page

TITLE = "Tagged fish"
_RATES = {
    "phi": "Apparent survival, φ",
    "S": "Survival, S",
    "p": "Capture, p",
    "r": "Found if dead, r",
    "R": "Resighted if it lives, R",
    "R'": "Resighted before dying, R′",
    "F": "Stays catchable, F",
    "F'": "Returns, F′",
}
_ESTIMATORS = {"chapman": "Chapman", "lincoln_petersen": "Lincoln-Petersen"}
_MODELS = {
    name: {
        (False, False): "both constant",
        (True, False): "survival varies",
        (False, True): "capture varies",
        (True, True): "both vary",
    }[by_time]
    for method in ("cjs", "barker")
    for name, by_time in model_names(method).items()
}
_METHODS = {
    "cjs": (
        "Cormack-Jolly-Seber",
        (
            "A tagged fish lives and stays in the study area from one occasion to the next with"
            " probability φ, and is then caught with probability p. A fish that leaves for good"
            " counts as dead, so φ can understate true survival."
        ),
    ),
    "barker": (
        "Barker",
        (
            "A fish is catchable, alive elsewhere, or dead. Over an interval it survives with S and"
            " is resighted with R; or it dies and is found with r, or else was resighted first with"
            " R′. It then stays catchable with F, or returns with F′, and is caught with p."
            " Resighting must cover the fish's whole range."
        ),
    ),
}
_LIKELIHOOD = (
    "Estimates are by maximum likelihood, given each fish's first capture. Intervals are normal on "
    "the logit scale, or from the profile likelihood for an estimate within one standard error of "
    "0 or 1. AICc takes the number of releases as its sample size, and counts only parameters that "
    "can be told apart. Fish are taken to be alike and independent and to keep their tags. That is "
    "not tested, and where it fails the intervals are too narrow."
)


def analysis_report(
    options: TagStudy | TwoSamples, tables: ResultTables, front: FrontMatter, fingerprint: str
) -> Document:
    if isinstance(options, TagStudy):
        method, (title, model) = options.method, _METHODS[options.method]
        results, methods = _survival(tables), [model, _LIKELIHOOD, *_fixed(options)]
    else:
        method, title = "lincoln_petersen", "Lincoln-Petersen"
        results, methods = _abundance(tables)
    notes = [note.message for note in tables.notes if note.level == "info"]
    sections: Sections = [
        ("Estimates", results),
        ("The fish", [_counts(tables), *([Bullets(notes)] if notes else [])]),
        ("Methods", [*methods, Heading("Sources"), Bullets([sources.LIFE_CYCLES])]),
    ]
    values = {
        "name": words.analysis(options.analysis, title, method),
        "answer": answer(tables, options.analysis),
        "detail": _detail(tables),
        "warnings": [note.message for note in tables.notes if note.level == "warning"],
        "fingerprint": fingerprint,
    }
    return Document("analysis.html", front, values, sections)


def answer(tables: ResultTables, analysis: str) -> str:
    """The analysis's result in a line."""
    if row := tables.row(MARKS_TABLE, analysis=analysis, model="chapman"):
        estimate, lower, upper = (words.about(row[k]) for k in ("estimate", "lower", "upper"))
        return f"About {estimate} fish (95% interval {lower} to {upper})"
    best = tables.rows(MARK_MODELS_TABLE, analysis=analysis)[0]["model"]
    rows = tables.rows(MARKS_TABLE, analysis=analysis, model=best, parameter=best.partition("(")[0])
    rate = _RATES[rows[0]["parameter"]].partition(",")[0]
    known = [row for row in rows if row["estimate"] is not None]
    if not known:
        return "Survival cannot be told apart from capture in these data"
    if len(known) == 1:
        row = known[0]
        when = f"from occasion {row['occasion']}" if row["occasion"] else "from one occasion"
        value, interval = words.fixed(row["estimate"], 3), words.interval(row, words.fixed, 3)
        return f"{rate} {when} to the next is {value} (95% interval {interval})"
    low, high = (words.fixed(pick(row["estimate"] for row in known), 3) for pick in (min, max))
    return f"{rate} from one occasion to the next ranges from {low} to {high}"


def _detail(tables: ResultTables) -> str:
    if best := tables.row(MARK_MODELS_TABLE):
        source = "the best supported of four models of survival and capture"
        return f"This is from {source}, {_model(best)}."
    return "This is Chapman's estimate, which is the less biased in small samples."


def _model(row: Row) -> str:
    return f"{in_symbols(row['model'])}: {_MODELS[row['model']]}"


def _estimate(row: Row, places: int) -> dict[str, str]:
    return {
        "Estimate": words.fixed(row["estimate"], places),
        "Standard error": words.fixed(row["se"], places),
        "95% interval": words.interval(row, words.fixed, places),
    }


def _abundance(tables: ResultTables) -> tuple[list[Block], list[Block]]:
    rows = [
        {"Estimator": _ESTIMATORS[r["model"]], **_estimate(r, 0)} for r in tables.rows(MARKS_TABLE)
    ]
    return [grid("The number of fish when the marked ones were released.", rows)], [
        "M fish are marked. Of C caught later, R carry a mark. The two estimates are",
        Equation("N = M C / R   and   N = (M + 1)(C + 1) / (R + 1) − 1."),
        (
            "The interval is a transformed logit one, on the fish never caught. Both assume that no"
            " fish arrives between the samples, that no mark is lost, and that marked and unmarked"
            " fish are equally likely to be caught."
        ),
    ]


def _survival(tables: ResultTables) -> list[Block]:
    models = tables.rows(MARK_MODELS_TABLE)
    ranking = [
        {
            "Model": _model(row),
            "Parameters": str(row["parameters"]),
            "−2 ln L": words.fixed(row["minus_2_log_l"]),
            "AICc": words.fixed(row["aicc"]),
            "Above the best": words.fixed(row["delta_aicc"]),
            "Weight": words.fixed(row["weight"]),
        }
        for row in models
    ]
    blocks: list[Block] = [
        grid("The models, best first. The weights share out the support among them.", ranking),
        _picture(tables, models),
    ]
    for model in models:
        rows = [
            {
                "Rate": _RATES[row["parameter"]],
                "Occasion": _when(row),
                **_estimate(row, 3),
                "Note": row["note"] or "",
            }
            for row in tables.rows(MARKS_TABLE, model=model["model"])
        ]
        blocks.append(grid(f"Estimates under {_model(model)}.", rows, labels=2, prose=["Note"]))
    return blocks


def _when(row: Row) -> str:
    if (occasion := row["occasion"]) is None:
        return "all"
    return str(occasion) if row["parameter"] == "p" else f"after {occasion}"


def _picture(tables: ResultTables, models: list[Row]) -> Picture:
    panels, name = [], {_MODELS[m["model"]]: m["model"] for m in models}
    survival = models[0]["model"].partition("(")[0]
    for rate, label in ((survival, "Occasion that starts the interval"), ("p", "Occasion")):
        rates = tables.select(MARKS_TABLE, model=name["both vary"], parameter=rate)
        first, last = rates.occasion.min(), rates.occasion.max()
        panel = Panel(years(label, first - 0.5, last + 0.5), Axis(_RATES[rate], 0, 1))
        panels.append(panel)
        panel.strokes((rates.occasion, rates.occasion), (rates.lower, rates.upper))
        panel.dots(rates.occasion, rates.estimate, BLUE, key="Both vary")
        constant = tables.rows(MARKS_TABLE, model=name["both constant"], parameter=rate)[0]
        if constant["estimate"] is not None:
            panel.band([first - 1, last + 1], constant["lower"], constant["upper"], ORANGE)
            panel.level(constant["estimate"], ORANGE, DASHED, "Both constant")
    return picture(
        panels,
        "The chances of survival and of capture, with 95% intervals, under the simplest model and "
        "the fullest. A rate that the data cannot tell has no point.",
        "Survival and capture by occasion.",
    )


def _counts(tables: ResultTables) -> Grid:
    headings = {
        "occasion": "Occasion",
        "new": "First caught",
        "recaptured": "Recaptured",
        "lost": "Not released",
        "resighted": "Resighted after",
        "found_dead": "Found dead after",
    }
    rows = [
        {heading: words.fish(row[key]) for key, heading in headings.items() if row[key] is not None}
        for row in tables.rows(MARK_COUNTS_TABLE)
    ]
    return grid("Fish at each occasion.", rows)


def _fixed(study: TagStudy) -> list[Block]:
    known = "; ".join(f"{_RATES[name]} = {value:g}" for name, value in study.fixed.items())
    return [f"These rates are taken as known. {known}."] if known else []


def pick(page: Page) -> list[None]:
    return []


def build(picked: list[None], study: ResultTables) -> list[Block]:
    links = []
    for name in study[MARKS_TABLE].analysis.unique():
        text = f"{words.capital(words.name(name))}. {answer(study, name)}."
        links.append((text, f"reports/analyses/{slug(name)}.html"))
    return [Links(links)] if links else []
