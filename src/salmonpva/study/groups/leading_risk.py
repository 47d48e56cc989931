"""The group's chances of failure, made consistent with its populations' own leading risks."""

from collections.abc import Sequence

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import ResultTables
from salmonpva.engine.headline import joint_horizons
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import GROUP_LEADING_RISK_TABLE


def bounds(joint: Floats, others: Floats) -> tuple[Floats, Floats]:
    """Bound the probabilities that at least 1, 2, … populations fail, under any dependence.

    `joint` has those probabilities for some populations, and `others` has the risks of the rest.
    """
    lower = upper = joint
    for risk in others:  # Fréchet's inequalities
        lower = np.maximum(np.append(lower, 0), np.append(1, lower) - (1 - risk))
        upper = np.minimum(np.append(upper, 0) + risk, np.append(1, upper))
    # Markov's inequality, on the number that fail and on the number that do not.
    mean, at_least = joint.sum() + others.sum(), np.arange(lower.size) + 1
    lower = np.maximum(lower, (mean - at_least + 1) / at_least[::-1])
    return lower, np.maximum(np.minimum(upper, mean / at_least), lower)


def tabulate_leading_risk(
    size: int, joint: ResultTables, members: Sequence[Summary], tables: ResultTables
) -> None:
    """Tabulate P(at least k populations fail). `size` includes those with no risk estimate."""
    led = [(each.leading.first, each.tables) for each in members if each.leading.first]
    if not led:
        return
    simulated = np.array([selection.analysis.sharing is not None for selection, _ in led])
    for horizon, years in joint_horizons([selection for selection, _ in led]).items():
        risks = np.array(
            [
                selection.risk_by(year, own)
                for (selection, own), year in zip(led, years, strict=True)
            ],
            float,
        )
        rows = joint.select(GROUP_LEADING_RISK_TABLE, horizon=horizon)
        # Each population's own risk rests on more paths, so clip the joint ones to agree.
        chances = np.clip(rows.probability.to_numpy(), *bounds(np.zeros(0), risks[simulated]))
        paths = None if rows.empty else rows.paths.iloc[0]
        found = dict(zip(("lower", "upper"), bounds(chances, risks[~simulated]), strict=True))
        if paths and simulated.all():
            found = {"probability": chances, "mc_se": np.sqrt(chances * (1 - chances) / paths)}
        tables.add(
            GROUP_LEADING_RISK_TABLE,
            horizon=horizon,
            at_least=np.arange(len(led)) + 1,
            populations=len(led),
            **found,
            paths=paths,
            simulated=simulated.sum(),
            unknown=size - len(led),
        )
