"""Whether a stage's counts are of the fish that the model needs: natural, or of all origins."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.notes import GRAVE, Note, each_year
from salmonpva.data.population import Counts, Series
from salmonpva.models.life_cycle.cycle import FEWEST_PAIRS, SPAWNERS, Cycle, Stage


def with_hatchery_fish(cycle: Cycle) -> set[str]:
    """The stages that had hatchery fish before the projection."""
    hatchery = cycle.hatchery
    if not (hatchery and hatchery.broodstock * hatchery.max_share * hatchery.young_per_fish):
        return set()
    return {hatchery.releases} | cycle.after(hatchery.releases)


def of_both_origins(stage: Stage, escapement: Counts, rrs: float = 1) -> Floats:
    """Scale a stage's counts to natural + `rrs` × hatchery, in the escapement's proportions.

    The result is NaN in years for which the escapement table does not give both origins.
    """
    natural, hatchery = (
        at_years(escapement.years, fish, stage.observed.years)
        for fish in (escapement.natural, escapement.hatchery)
    )
    both = {"natural": natural, "hatchery": hatchery, "all": natural + hatchery}
    counted, fish = both[stage.observed_origin], stage.observed.values
    scale = np.divide(fish, counted, out=np.where(fish > 0, np.nan, 1.0), where=counted > 0)
    return np.where(fish + natural + hatchery == 0, 0, scale * (natural + rrs * hatchery))


def parents(
    cycle: Cycle, earlier: Stage, stage: Stage, escapement: Counts
) -> tuple[Series, list[Note]]:
    """Return the counts that a stage's curve is fitted from, and notes about their origins."""
    what, series, notes = f"The curve for “{stage.name}”", earlier.observed, []
    hatchery, origin = cycle.hatchery, earlier.observed_origin
    rrs = hatchery.rrs if hatchery else 1
    recorded = earlier.name == SPAWNERS and bool((escapement.hatchery > 0).any())
    mixed = recorded or earlier.name in with_hatchery_fish(cycle)
    if recorded and (origin != "all" or rrs != 1):
        fish = of_both_origins(earlier, escapement, rrs)
        known, paired = np.isfinite(fish), np.isin(series.years, stage.observed.years)
        if (known & paired).sum() >= FEWEST_PAIRS:
            message = (
                f"{what} is fitted from spawners of both origins, in the proportions of the"
                f" escapement table. A hatchery spawner counts as {rrs:g} of a natural one."
            )
            notes.append(Note("info", message))
            message = f"{what} leaves out a brood whose share of hatchery parents is unknown."
            notes += each_year("warning", message, series.years[paired & ~known])
            series, origin, rrs = Series(series.years[known], fish[known]), "all", 1
    if earlier.eggs and mixed and origin == "all" and rrs != 1:
        message = (
            f"{what} counts every parent as equally successful, though the projection multiplies"
            f" hatchery fish's success by {rrs:g}. Natural fish's productivity is therefore too"
            f" {'low' if rrs < 1 else 'high'}. Give both origins in the escapement table."
        )
        notes.append(Note("warning", message, gravity=GRAVE))
    doubts = _doubts(cycle, earlier, stage, origin, mixed)
    return series, notes + [Note("warning", f"{what} {doubt}", gravity=GRAVE) for doubt in doubts]


def _doubts(cycle: Cycle, earlier: Stage, stage: Stage, origin: str, mixed: bool) -> list[str]:
    """Warn of mismatched origins. `origin` and `mixed` (had hatchery fish) describe `earlier`."""
    hatchery, own, doubts = cycle.hatchery, stage.observed_origin, []
    before, after = f"“{earlier.name}”", f"“{stage.name}”"
    if "hatchery" in (origin, own):
        return [
            "is fitted to counts of hatchery fish alone, but is used for natural fish, so the risk"
            " cannot be trusted. Give counts that include the natural fish."
        ]
    if mixed and origin == "natural" and (earlier.eggs or own == "all"):
        table = ", or both origins in the escapement table" * (earlier.name == SPAWNERS)
        doubts.append(
            f"credits natural {before} with fish that came from hatchery {before} too, so the risk"
            f" may be far too low. Give counts of {before} of all origins{table}."
        )
    if not (hatchery and stage.name in with_hatchery_fish(cycle)):
        return doubts
    if stage.name == hatchery.releases:
        if own == "all":
            doubts.append(
                "is fitted to counts of all origins, which credits the river with the hatchery's"
                f" releases, so the risk may be far too low. Give counts of natural {after}, and"
                " mark them 'origin: natural'."
            )
    elif own == "natural":
        doubts.append(
            f"is fitted to natural survivors alone, but hatchery {before} share it in the model, so"
            f" its {'capacity' if origin == 'natural' else 'survival'} is too low. Give counts of"
            " all origins at both stages."
        )
    elif origin == "all" and hatchery.relative_survival.get(stage.name, 1) != 1:
        doubts.append(
            "is fitted to fish of both origins, but is used as natural fish's survival, and"
            " 'relative_survival' then changes it again for hatchery fish. State the survival"
            " instead."
        )
    if earlier.name == hatchery.collects:
        doubts.append(
            f"includes the loss of broodstock from {before}, which the model then takes again."
            " Fit it from a stage that holds the fish left after the hatchery has taken its own."
        )
    return doubts
