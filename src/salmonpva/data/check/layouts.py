"""The columns of each input table, with the other headings that they go by."""

import re

from salmonpva.base import limits
from salmonpva.data.read.layout import Column, Layout

POPULATION = Column("name", ("stock", "pop", "population_name", "stock_name"))
_SPECIES = Column("label")
_SUBGROUP = Column("name", ("major_population_group", "mpg"))
_RETURN_YEAR = Column("year", ("return_year", "run_year", "spawn_year", "spawning_year", "yr"))

_AGE = re.compile(
    r"(% ?)?(?P<word>(total[ _-]?)?age|a|x|r|ret|rec|recruits?)?["
    r" _.-]*(?P<first>\d{1,3})([.,](?P<ocean>\d))?\+?"
    r"(?P<years>[ _-]*(yrs?|years?)([ _-]olds?)?)?([ _(]*(returns|%|percent|pct|share|fish|n)\)?)?",
    re.IGNORECASE,
)
# This matches ambiguous ages: 4_2 is age 4 in Gilbert-Rich notation, but 7 in European.
_UNREAD_AGE = re.compile(r"(?<![a-z])age[\W_]*\d|^\d+_\d$", re.IGNORECASE)
ERROR_WORDS = r"(?<![a-z])(se|sd|cv|var|variance|lower|upper|ci|error)(?![a-z])"
_PERHAPS_AN_AGE = r"\d|jack|grilse|adult|msw"


def age_columns(headings: list[str]) -> dict[int, str]:
    """Name each age column `age_4`, or `age_1.2` where it is a European age."""
    found = {place: m for place, heading in enumerate(headings) if (m := _AGE.fullmatch(heading))}
    # A spreadsheet shows the European age 1.0 as 1, and the total age 4 sometimes as 4.0.
    european = any(m["ocean"] not in (None, "0") for m in found.values())
    names = {
        place: f"age_{int(m['first'])}.{m['ocean'] or 0}"
        if european and (m["ocean"] or not (m["word"] or m["years"]))
        else f"age_{int(m['first'])}"
        for place, m in found.items()
    }
    # Dropping an age that we cannot read would inflate all the others.
    unread = {
        place: f"age_?{heading}"
        for place, heading in enumerate(headings)
        if _UNREAD_AGE.search(heading) and not re.search(ERROR_WORDS, heading, re.IGNORECASE)
    }
    return unread | names


def total_age(column: str) -> int | None:
    """Return the total age, or None. A European age omits the winter as an egg, so 1 is added."""
    if "?" in column:
        return None
    parts = [int(part) for part in column.removeprefix("age_").split(".")]
    age = sum(parts) + len(parts) - 1
    return age if 1 <= age <= limits.OLDEST_AGE else None


def _origin(*words: str) -> list[str]:
    first, *others = words
    stems = [first, f"{first}_origin", *others]
    return [stem + end for stem in stems for end in ("", "_spawners", "_escapement")][1:]


ESCAPEMENT = Layout(
    "escapement",
    {
        "population": POPULATION,
        "species": _SPECIES,
        "year": Column("year", (*_RETURN_YEAR.aliases, "brood_year")),
        "natural": Column("fish", (*_origin("natural", "wild", "nor"), "nos", "nosa")),
        "hatchery": Column("fish", (*_origin("hatchery", "hor"), "hos")),
        "spawners": Column(
            "fish",
            ("escapement", "total", "total_spawners", "total_escapement", "number_of_spawners"),
        ),
        "fraction_natural": Column(
            "fraction",
            (
                "fraction_wild",
                "fracwild",
                "proportion_natural",
                "proportion_wild",
                "prop_wild",
                "prop_natural",
                "pnos",
                "percent_natural",
                "percent_wild",
                "natural_fraction",
                "wild_fraction",
            ),
        ),
        "phos": Column(
            "fraction",
            (
                "fraction_hatchery",
                "proportion_hatchery",
                "prop_hatchery",
                "percent_hatchery",
                "hatchery_fraction",
            ),
        ),
        "broodstock": Column("fish", ("natural_broodstock", "wild_broodstock", "nob")),
    },
    (("year",), ("natural", "spawners")),
    values="spawners",
)

BROODS = Layout(
    "broods",
    ESCAPEMENT.columns
    | {
        "year": Column("year", ("brood_year", "broodyr", "brood", "by", "yr")),
        "spawners": Column(
            "fish", tuple(a for a in ESCAPEMENT.columns["spawners"].aliases if a != "total")
        ),
        "recruits": Column(
            "fish",
            (
                "total_recruits",
                "recruitment",
                "total_return",
                "total_returns",
                "return",
                "returns",
                "total",
            ),
        ),
    },
    (("year",), ("natural", "spawners"), ("recruits", "age_*")),
    age_columns,
    family_kind="fish",
)

AGES = Layout(
    "ages",
    {
        "population": POPULATION,
        "species": _SPECIES,
        "year": _RETURN_YEAR,
        "age": Column("label", ("total_age", "age_class", "european_age")),
        "fish": Column(
            "share",
            ("fish_sampled", "n", "count", "number", "samples", "share", "proportion", "percent"),
        ),
    },
    (("year",), ("age_*", "age")),
    age_columns,
    suspect=_PERHAPS_AN_AGE,
    long="fish",
)


def _losses(name: str, cause: str, rate: tuple[str, ...], fish: tuple[str, ...]) -> Layout:
    columns = {
        "population": POPULATION,
        "species": _SPECIES,
        cause: Column("name"),
        "year": _RETURN_YEAR,
        "rate": Column("rate", rate),
        "catch": Column("fish", fish),
    }
    return Layout(name, columns, (("year",), ("rate", "catch")), values="rate")


HARVEST = _losses(
    "harvest",
    "fishery",
    ("harvest_rate", "exploitation_rate", "er", "percent_harvest"),
    ("natural_catch", "wild_catch", "fish_caught"),
)
HARVEST.columns["age"] = Column("number", ("total_age",))
OTHER_MORTALITY = _losses("other_mortality", "source", ("mortality_rate",), ("fish", "deaths"))

POPULATIONS = Layout(
    "populations",
    {
        "population": Column("name", (*POPULATION.aliases, "name")),
        "group": Column("name", ("esu", "dps")),
        "subgroup": _SUBGROUP,
        "species": Column("label"),
        "fisheries": Column("name"),
        "qet": Column("fish"),
        "crt": Column("fish"),
        "recovery_goal": Column("fish", ("goal",)),
        "full_seeding": Column("fish"),
        "generation": Column("number"),
        "lower_benchmark": Column("fish"),
        "upper_benchmark": Column("fish"),
        "index": Column("label"),
        "cyclic": Column("label"),
        "trend_smooth": Column("label"),
        "average_smooth": Column("label", ("avg_smooth",)),
        "trend_extra_years": Column("number"),
    },
    (("population",),),
)


NOAA = Layout(
    "noaa",
    {
        "esu": Column("name", ("esu_dps",)),
        "subgroup": _SUBGROUP,
        "common_population_name": Column("name"),
        "run_timing": Column("label"),
        "species": Column("label"),
        "series": Column("label"),
        "method": Column("label"),
        "nmfs_popid": Column("label"),
        "year": Column("year", ("brood_year",)),
        "number_of_spawners": Column("fish"),
        "fracwild": Column("fraction"),
        "catch": Column("fish"),
    },
    (("esu",), ("common_population_name",), ("year",), ("number_of_spawners",)),
    age_columns,
    quiet=True,
)
BY_ROLE = {
    layout.name: layout
    for layout in (POPULATIONS, ESCAPEMENT, BROODS, AGES, HARVEST, OTHER_MORTALITY, NOAA)
}


def covariates(names: list[str]) -> Layout:
    """Only the covariates that some analysis names are read."""
    columns = {"population": POPULATION, "year": Column("year", ("yr",))}
    columns |= {name: Column("number") for name in names}
    return Layout("covariates", columns, (("year",), *((name,) for name in names)), quiet=True)
