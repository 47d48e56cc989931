"""Where in a life cycle fish return to spawn, and so meet harvest and whole-cycle survival."""

from salmonpva.models.life_cycle.cycle import SPAWNERS, Cycle, Stage


def collects_adults(cycle: Cycle) -> bool:
    """Whether the broodstock have returned to spawn, and are not young to be reared in tanks."""
    if not (hatchery := cycle.hatchery):
        return False
    later = cycle.after(hatchery.collects)
    years_left = sum(cycle[name].longest for name in later)
    # Adults may hold over a winter. Their stage is then one that the released fish come back to.
    return years_left <= (hatchery.collects in cycle.after(hatchery.releases))


def _last_timed(cycle: Cycle, stage: Stage) -> set[str]:
    """Return the latest stages, up to and including this one, that take its fish any time."""
    if stage.longest:
        return {stage.name}
    return set().union(*(_last_timed(cycle, s) for s in cycle.stages if stage.name in s.routes))


def _after_return(cycle: Cycle) -> set[str]:
    """The stages that fish enter only once they have returned."""
    hatchery, sea = cycle.hatchery, _last_timed(cycle, cycle[SPAWNERS])
    found = cycle.after(hatchery.collects) if hatchery and collects_adults(cycle) else set()
    for stage in reversed(cycle.stages):
        if stage.longest or (hatchery and stage.name == hatchery.releases):
            continue
        if stage.eggs:
            returned = bool(_last_timed(cycle, stage) & sea)
        else:
            returned = not stage.limited and stage.routes.keys() <= found
        if returned:
            found.add(stage.name)
    return found


def returning(cycle: Cycle) -> dict[str, list[str]]:
    """The stages that fish return from, each with the stages that those fish go on to.

    A spawning stage has none to go on to, and all its survivors return. No fish passes two of
    these points between one spawning and the next.
    """
    later = _after_return(cycle)
    return {
        stage.name: [target for target in stage.routes if target in later]
        for stage in cycle.stages
        if stage.name not in later and (stage.name == SPAWNERS or stage.routes.keys() & later)
    }


def residents(cycle: Cycle) -> list[str]:
    """The spawning stages whose fish never count as returning."""
    returned = _after_return(cycle) | {SPAWNERS}
    return [stage.name for stage in cycle.stages if stage.eggs and stage.name not in returned]
