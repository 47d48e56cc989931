"""The tables of validation.md: our results, from fresh runs, beside the published ones."""

from functools import cache

import pandas as pd
from reference import table

from salmonpva import api


def _results(config: str, name: str) -> pd.DataFrame:
    return pd.concat(tables[name] for tables in _study(config))


@cache
def _study(config: str) -> list[dict[str, pd.DataFrame]]:
    study = api.load_study(f"config/{config}.yaml")
    return [api.project(study, population) for population in study.populations]


def _beside(expected: str, ours: pd.DataFrame, *keys: str) -> pd.DataFrame:
    theirs = pd.read_csv(f"tests/expected/{expected}.csv")
    return theirs.merge(ours, on=list(keys), suffixes=("_theirs", ""), validate="one_to_one")


def _paired(risks: pd.DataFrame, columns: str, scenarios: pd.Series) -> pd.DataFrame:
    cells = [f"{r.probability:.3f} / {r.published:.3f}" for r in risks.itertuples()]
    return (
        risks.assign(cell=cells)
        .pivot(index="scenario", columns=columns, values="cell")
        .loc[scenarios.unique()]
    )


def willamette_trends() -> str:
    def cells(row: dict[str, float], whose: str) -> list[str]:
        change, low, high, p = (
            row[name + whose] for name in ("percent_change", "lower", "upper", "p_decline")
        )
        return [f"{change:.1f} ({low:.1f} to {high:.1f})", f"{p:.3g}"]

    both = _beside("willamette_trends", _results("config", "trends"), "population").to_dict(
        "records"
    )
    rows = [[row["population"], *cells(row, ""), *cells(row, "_theirs")] for row in both]
    return table(
        ["Population", "Change, % a year", "P(decline)", "Falcy's change", "Falcy's P"], rows
    )


def willamette_productivity() -> str:
    ours = _results("config", "productivity").query("analysis == 'model_1'")
    rows = [
        [
            r.population,
            f"{r.rrs:g}",
            f"{r.median_rs:.2f} ({r.sd_rs:.2f})",
            f"{r.median_rs_theirs:.2f} ({r.sd_rs_theirs:.2f})",
        ]
        for r in _beside("willamette_productivity", ours, "population", "rrs").itertuples()
    ]
    return table(["Population", "`rrs`", "Median R/S (sd)", "Falcy"], rows)


def willamette_risk() -> str:
    ours = _results("config", "risk").query("horizon == 100")
    rows = [
        [
            r.population,
            f"`{r.analysis}`, `{r.curve if r.analysis == 'capm' else r.scenario}`",
            f"{r.rrs:g}",
            f"{r.probability:.3f} ({r.mc_se:.3f})",
            f"{r.checked:.3f}",
            "" if pd.isna(r.published) else f"{r.published:g}",
        ]
        for r in _beside(
            "willamette_risk", ours, "analysis", "population", "rrs", "curve", "scenario"
        ).itertuples()
    ]
    return table(
        ["Population", "Analysis", "`rrs`", "100-year risk (`mc_se`)", "Checked", "Falcy"],
        sorted(rows),
    )


def willamette_waic() -> str:
    waic = _results("config", "models").query("rrs == 1").groupby("analysis")["value"].sum()
    return (
        f"Summed at `rrs` 1, our WAIC is {waic['model_1']:.1f} for Model 1 and"
        f" {waic['model_2']:.1f} for Model 2."
    )


def coho_risk() -> str:
    ours = _results("coho", "risk").query("horizon == 100")
    both = _beside("coho_risk", ours, "population", "scenario", "criterion")
    checked, published = (
        (both.probability - both[name]).abs() for name in ("checked", "published")
    )
    parts = [
        f"The largest difference from the checked values is {checked.max():.3f}. "
        f"Of the {len(both)} cells, {(published <= 0.05).sum()} are within 0.05 "
        "of the published ones. Each cell below is ours / published."
    ]
    for criterion, cells in both.groupby("criterion"):
        wide = _paired(cells, "population", ours.scenario)
        parts.append(table([f"Below `{criterion}`", *wide.columns], wide.reset_index().values))
    cells = _results("coho", "harvest_cells").query(
        "population == 'Clackamas' and scenario == 'matrix'"
    )
    shares = ", ".join(f"{share:.3f}" for share in cells.groupby("seeding_class").share.sum())
    return "\n\n".join(
        [
            *parts,
            f"Under the matrix, Clackamas's shares of years in the seeding classes are {shares}.",
        ]
    )


def maine_risk() -> str:
    both = _beside(
        "maine_risk",
        _results("maine", "risk").query("horizon in (15, 50)"),
        "scenario",
        "criterion",
    )
    wide = _paired(both, "criterion", both.scenario)
    at_15, always = _results("maine", "targets").groupby("target").value.first()
    return table(
        ["Ours / published", "Below 500 at year 15", "Extinct in 50 years"],
        wide.reset_index().values,
    ) + (
        f"\n\nAn even chance of being above 500 at year 15 takes {at_15:,.0f} fish, and of staying "
        f"above it in every year {always:,.0f}."
    )


PARTS = {
    part.__name__: part
    for part in (
        willamette_trends,
        willamette_productivity,
        willamette_risk,
        willamette_waic,
        coho_risk,
        maine_risk,
    )
}
