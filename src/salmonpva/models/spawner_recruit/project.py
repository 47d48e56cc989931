"""The one engine of every spawner-recruit method: year by year, vectorised over paths."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import groupby

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.data.population import Series
from salmonpva.engine.paths.chance import Block
from salmonpva.engine.paths.histogram import Histogram
from salmonpva.engine.paths.tally import Paths
from salmonpva.engine.steps import Steps, by_year
from salmonpva.models.spawner_recruit import environment
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fishery import Fishery, Rates
from salmonpva.models.spawner_recruit.harvest import FixedRate, Rule
from salmonpva.models.spawner_recruit.maturing import returning
from salmonpva.models.spawner_recruit.selectivity import age_shares, selectivities
from salmonpva.models.spawner_recruit.stock import Future, Stock


def project(stock: Stock, future: Future, years: int, block: Block) -> Paths:
    ages = stock.returns.rows(future.ages)
    seeded, youngest = ages.shape[1] - 1, int(np.flatnonzero(ages.any(axis=0))[0])
    modal_age = int(ages.mean(axis=0).argmax())

    # Scenarios share whatever their settings have in common.
    noise = (years, future.ages, future.deviations, future.rho)
    luck = block.keep(
        "luck",
        (noise, future.bias_correction, future.covariate_shift, future.covariate_trend),
        lambda: environment.luck(stock, future, seeded, years, block),
    )
    surprise = block.keep("returns", years, lambda: environment.return_luck(stock, years, block))
    maturing = partial(returning, youngest=youngest, years=years, block=block)
    whole_run = block.keep("ages", (years, future.ages), lambda: maturing(ages))
    if stock.selectivity:
        each_age = block.keep(
            "each age",
            (years, future.ages),
            lambda: [maturing(ages * only) for only in np.eye(seeded + 1)],
        )
        selectivity = selectivities(future.harvest, stock.harvest, stock.selectivity, years, block)
    # A draw with no equilibrium has its capacity as the yardstick for seeding and the ceiling.
    equilibrium = block.each_path(
        np.where(np.isnan(stock.equilibrium), stock.draws.capacity, stock.equilibrium)
    )
    seeding = (
        equilibrium if stock.full_seeding is None else np.full(block.width, stock.full_seeding)
    )

    def deviations_of_runs() -> Floats:
        make = partial(environment.survival_index, stock, future, seeded, years, block)
        return block.keep("deviations", noise, make)[seeded - modal_age :][:years]

    def fishery(purpose: str, record: Series) -> Fishery:
        return Fishery(
            purpose, record, years, block, seeding, deviations_of_runs, future.max_harvest
        )

    def rates(purpose: str, rule: Rule | Steps[Rule], record: Series, *errors: float) -> Rates:
        settings = (noise, rule, errors, future.max_harvest)
        found = block.keep(
            purpose, settings, lambda: Rates(rule, fishery(purpose, record), *errors)
        )
        if found.feedback:
            block.forget(purpose)  # its rates depend on this scenario's fish
        return found

    harvest = rates("harvest", future.harvest, stock.harvest, future.harvest_cv, future.forecast_cv)
    other = rates("other mortality", future.other_mortality, stock.other_mortality)
    lines = stock.lines.under(np.flatnonzero(ages.any(axis=0)))
    living = lines.living(stock.last_year + 1 + np.arange(-seeded, years))
    hatchery = None
    if stock.rrs and future.hatchery_spawners != FixedRate(0):
        strays = fishery("hatchery", stock.hatchery).targets(future.hatchery_spawners)
        hatchery = (stock.rrs * living[seeded:, None] * np.asarray(strays)).astype(np.float32)
    ceiling = None if future.ceiling is None else future.ceiling * equilibrium
    breeding = cache(partial(_breeding, stock, future, ceiling, block))
    changes = list(
        zip(by_year(future.survival, years), by_year(future.capacity, years), strict=True)
    )

    spawners, recruits = np.empty((2, seeded + years, block.width), np.float32)
    run = np.empty((years, block.detailed), np.float32)  # as far as it is exposed to harvest
    spawners[:seeded] = _start(stock, future, seeded, block)
    spawners[:seeded][~living[:seeded]] = 0
    # These broods have hatched already, so no change reaches them.
    breeding(1, 1, seeded)(spawners[:seeded], luck[:seeded], recruits[:seeded], None)
    # A harvest matrix goes by effective spawners, which hatchery fish are part of.
    effective = spawners if hatchery is None else spawners.copy()
    parents, born = effective[seeded - modal_age :], recruits[seeded:]
    spawners, luck = spawners[seeded:], luck[seeded:]
    for now in _strides(changes, youngest):
        fish, exposed, shares = whole_run(recruits, now, spawners[now]), None, None
        if stock.selectivity:
            shares = age_shares(each_age, recruits, now)
            each_year = zip(shares, map(selectivity, range(now.start, now.stop)), strict=True)
            exposed = np.array(
                [(own * fished[: len(own)]).sum(axis=0) for own, fished in each_year]
            )
        if surprise is not None:
            fish *= surprise[now]
        if block.detailed:
            run[now] = (fish if exposed is None else fish * exposed)[:, : block.detailed]
        harvest.take(now, fish, parents, exposed, shares)
        other.take(now, fish, parents)
        joining = None if hatchery is None else hatchery[now]
        breeding(*changes[now.start], len(fish))(fish, luck[now], born[now], joining)
        if joining is not None:
            effective[seeded:][now] = fish + joining
    return _with_harvest(spawners, run, harvest, block.detailed)


def _strides(changes: list[tuple[float, float]], youngest: int) -> Iterator[slice]:
    """No fish returns sooner than the youngest age, so that many like years can go in one step."""
    end = 0
    for _, alike in groupby(changes):
        start, end = end, end + len(list(alike))
        yield from (
            slice(first, min(first + youngest, end)) for first in range(start, end, youngest)
        )


def _start(stock: Stock, future: Future, seeded: int, block: Block) -> Floats | float:
    if future.start == "recent":
        return stock.recent[-seeded:, None]
    if isinstance(future.start, str):
        return block.each_path(
            stock.draws.capacity if future.start == "capacity" else np.nan_to_num(stock.equilibrium)
        )
    return future.start


def _breeding(
    stock: Stock,
    future: Future,
    ceiling: Floats | None,
    block: Block,
    survival: float,
    capacity: float,
    years: int,
) -> Callable[[Floats, Floats, Floats, Floats | None], None]:
    """A function that caps that many years' spawners, and fills in their recruits."""
    shape, draws = CURVES[stock.draws.curve].shape, stock.draws
    crowding, scale = (
        block.each_path(each)[None].repeat(years, axis=0)  # far quicker than broadcasting
        for each in (draws.a / (draws.capacity * capacity), draws.capacity * (capacity * survival))
    )
    depensation = future.depensation_below or 0

    def breed(spawners: Floats, luck: Floats, recruits: Floats, hatchery: Floats | None) -> None:
        if ceiling is not None:
            np.minimum(spawners, ceiling, out=spawners)
        if hatchery is not None:
            spawners = spawners + hatchery
        np.multiply(shape(spawners * crowding), scale, out=recruits)
        recruits *= luck
        if future.failure_below:
            recruits *= spawners >= future.failure_below
        if depensation > 1:
            # 95% of the usual recruits at one spawner short of the threshold.
            lost = np.exp(spawners * (math.log(0.05) / (depensation - 1)))
            recruits *= 1 - lost * (spawners < depensation)
        if ceiling is not None:
            np.minimum(recruits, ceiling, out=recruits)

    return breed


def _with_harvest(spawners: Floats, run: Floats, harvest: Rates, detailed: int) -> Paths:
    if not detailed:
        return Paths(spawners)
    catch = np.multiply(run, harvest.realised[:, :detailed], out=run)
    spreads, sums = harvest.summary
    counts: dict[str, Ints] = {}
    if (cells := harvest.cells) is not None:
        shape = harvest.cell_shape
        counts["cells"] = np.bincount(
            cells[:, :detailed].ravel(), minlength=math.prod(shape)
        ).reshape(shape)
    years_without = float(catch.size - np.count_nonzero(catch > 0))
    return Paths(
        spawners,
        pooled={"catch": Histogram.of(catch.reshape(1, -1)), **spreads},
        sums={"catch": catch.sum(dtype=float), "no catch": years_without, **sums},
        counts=counts,
    )
