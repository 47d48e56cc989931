"""The assumptions and methods of a spawner-recruit projection."""

from salmonpva.engine.tables import RISK_TABLE
from salmonpva.models.spawner_recruit.stock import WITH_HATCHERY
from salmonpva.models.spawner_recruit.tables import FITS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Spawner-recruit projection", 71
_ASSUMED = ("Harvest", "Other mortality", "Change in survival", "Change in capacity")
_NO_HARM = "That leaves out any genetic harm that hatchery fish do."


def build(page: Page) -> Content:
    content = Content()
    if page.tables.row(FITS_TABLE):
        content.methods = [
            Heading(TITLE),
            (
                "Criteria count natural fish only. Each year's spawners are its run less harvest"
                " and other mortality. Hatchery spawners join them only where the settings say so."
                " Their recruits, which return over several ages, are"
            ),
            Equation("R = survival × capacity × f(S / capacity) × exp ε,"),
            Equation("ε[t] = ρ ε[t − 1] + σ √(1 − ρ²) z,   z ~ Normal(0, 1),"),
            (
                "where f is the curve and the two multipliers are 1 unless the settings say"
                " otherwise. Every scenario meets the same random numbers, so their differences are"
                " not noise."
            ),
        ]
        content.sources = [sources.FALCY]
    if (lead := page.headline) and page.tables.row(FITS_TABLE, **lead.where()):
        content.answer("future", *_hatchery(page, lead), *_others(page, lead))
    return content


def _hatchery(page: Page, lead: Lead) -> list[str]:
    if (joining := page.setting(lead, "Hatchery spawners")) != "none":
        return [f"Hatchery spawners join the natural ones: {joining}. {_NO_HARM}"]
    if not page.has_hatchery_fish:
        return []
    text = "The population is on its own: no hatchery fish spawn with it from now on."
    where = lead.where("rrs", "curve", "criterion", "horizon")
    if helped := page.tables.row(RISK_TABLE, **where, scenario=WITH_HATCHERY):
        text = (
            f"The risk is {words.roughly(lead.row)} on its own, with no hatchery fish from now on,"
            f" and {words.roughly(helped)} if hatchery spawners go on as lately. The category rests"
            f" on the first, as recovery criteria do. {_NO_HARM.replace('That', 'The second', 1)}"
        )
    return [text]


def _others(page: Page, lead: Lead) -> list[str]:
    found = {name: page.setting(lead, name) for name in _ASSUMED}
    sentences = [
        f"{name}: {value}."
        for name, value in found.items()
        if value and (name == "Harvest" or not value.startswith("none"))
    ]
    if not page.population.harvest.years.size and str(found["Harvest"]).startswith("none,"):
        sentences[0] = "No harvest is recorded, so any that took place is assumed to go on."
    return [text.partition(" in percent (")[0].removesuffix(".") + "." for text in sentences]
