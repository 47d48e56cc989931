import numpy as np
import pandas as pd
import pytest
from support.studies import QUICK, results, river, write_tables

from salmonpva import api

CAPM = {"x": {"method": "capm", **QUICK}}


def reconstructed(folder, tables, stage=api.reconstruct, **config):
    return results({"data": write_tables(folder, **tables), "analyses": CAPM} | config, stage)


def said(tables, words):
    return tables["notes"][tables["notes"].message.str.contains(words)].year.tolist()


def test_a_run_undoes_each_loss_in_its_own_year(tmp_path):
    tables = {
        "escapement": (
            "year,natural,hatchery,broodstock\n2000,700,50,20\n2001,600,0,0\n2002,0,9,0\n"
        ),
        "harvest": (
            "fishery,year,rate,catch\nsea,2000,0.2,\nriver,2000,0.5,\n"
            "nets,2000,,100\nsea,2001,0.25,\nnets,2002,,40\n"
        ),
        "other_mortality": "year,rate\n2000,0.1\n",
    }
    found = reconstructed(tmp_path, tables)
    assert found["runs"].run.tolist() == pytest.approx([(720 / 0.9 + 100) / 0.4, 800, 40])
    assert found["runs"].harvest_rate.tolist() == pytest.approx([1 - 800 / 2250, 0.25, 1])
    assert said(found, "river has no row") == said(found, "No other mortality") == [2001, 2002]
    assert said(found, "never projected") == [2002]


def test_the_true_recruits_come_back_from_simulated_returns(tmp_path):
    broods = reconstructed(tmp_path, river(sigma=0))["broods"].query("used")
    assert len(broods) == 26
    assert broods.recruits.to_numpy() == pytest.approx(
        3 * broods.spawners * np.exp(-0.001 * broods.spawners), rel=0.002
    )


def test_an_absent_row_is_a_blank_year_and_shifts_no_cohort(tmp_path):
    tables = river()
    counts = tables["escapement"]
    whole = reconstructed(tmp_path, tables)["broods"]
    absent = reconstructed(tmp_path, tables | {"escapement": counts.drop(index=10)})["broods"]
    blank = reconstructed(
        tmp_path,
        tables
        | {
            "escapement": counts.assign(
                natural=counts.natural.where(counts.year != 2000),
                hatchery=counts.hatchery.where(counts.year != 2000),
            )
        },
    )
    pd.testing.assert_frame_equal(absent, blank["broods"])
    assert set(whole.brood_year[whole.used & ~absent.used]) == {1996, 1997, 2000}
    assert (absent.recruits[absent.used] == whole.recruits[absent.used]).all()


@pytest.mark.parametrize("row", ["absent", "blank"])
def test_a_year_without_harvest_is_unknown_unless_filled(tmp_path, row):
    tables = river()
    tables["harvest"].loc[9:11, "rate"] = [0.1, np.nan, 0.3]
    tables["harvest"] = tables["harvest"].dropna() if row == "absent" else tables["harvest"]
    unknown, filled = (reconstructed(tmp_path, tables, fill=fill) for fill in ([], ["harvest"]))
    assert (
        unknown["runs"].year[unknown["runs"].run.isna()].tolist()
        == said(unknown, "Harvest is unknown")
        == [2000]
    )
    assert filled["runs"].harvest_rate[10] == pytest.approx(0.2)
    assert said(filled, "interpolated") == [2000]


def test_a_zero_stays_zero_and_the_fits_that_leave_it_out_say_so(tmp_path):
    tables = river()
    tables["escapement"].loc[10, "natural"] = 0
    analyses = {name: {"method": name, **QUICK} for name in ("bayesian_ricker", "count_based")}
    found = reconstructed(tmp_path, tables, api.fit, analyses=analyses)
    brood = found["broods"].query("brood_year == 2000").iloc[0]
    assert (found["runs"].natural[10], brood.spawners, brood.used) == (0, 0, False)
    assert said(found, "hides the worst years") == said(found, "taken as half a fish") == [2000]
    assert np.isfinite(
        [*found["residuals"].residual, *found["trends"].iloc[0][["lower", "upper"]]]
    ).all()


def test_a_natural_fraction_of_zero_is_kept_and_a_missing_one_is_unknown(tmp_path):
    counts = (
        "year,spawners,fraction_natural\n1999,,\n2000,90,\n2001,100,0\n2002,200,\n2003,300,0.5\n"
    )
    runs = reconstructed(tmp_path, {"escapement": counts})["runs"]
    assert runs.year.tolist() == [2000, 2001, 2002, 2003]
    assert runs.natural.tolist() == pytest.approx([np.nan, 0, np.nan, 150], nan_ok=True)
    assert runs.hatchery[1] == 100
    filled = reconstructed(tmp_path, {"escapement": counts}, fill=["fraction_natural"])["runs"]
    assert filled.natural.tolist() == pytest.approx([np.nan, 0, 50, 150], nan_ok=True)


@pytest.mark.parametrize(
    ("factor", "note"), [(100, None), (0.9, "rescaled"), (0, "no age sample"), (437, None)]
)
def test_ages_in_any_unit_give_the_same_shares(tmp_path, factor, note):
    tables = river()
    tables["ages"][["age_3", "age_4"]] = 0.25, 0.75
    plain = reconstructed(tmp_path, tables)["broods"]
    tables["ages"].loc[[10] if note else slice(None), ["age_3", "age_4"]] *= factor
    found = reconstructed(tmp_path, tables)
    pd.testing.assert_frame_equal(found["broods"], plain)
    assert said(found, note or "rescaled|no age sample") == ([2000] if note else [])


def test_european_ages_are_summed_by_total_age(tmp_path):
    tables = river()
    ages = tables["ages"]
    european = ages[["year"]].assign(
        **{"1.1": ages.age_3, "1.2": ages.age_4 / 2, "Age 0.3": ages.age_4 / 2}
    )
    pd.testing.assert_frame_equal(
        reconstructed(tmp_path, tables | {"ages": european})["broods"],
        reconstructed(tmp_path, tables)["broods"],
    )


def test_a_brood_is_scaled_up_only_if_nine_tenths_of_it_is_seen(tmp_path):
    tables = river() | {"ages": "year,age_3,age_4,age_5\n2000,0.5,0.42,0.08\n"}
    tables["escapement"]["natural"] = 800 + np.arange(30) * 1e-3
    broods = reconstructed(tmp_path, tables)["broods"].set_index("brood_year")
    assert broods.recruits[2015] == pytest.approx(1000, rel=1e-4)
    assert broods.note[[2015, 2016]].tolist() == [
        "scaled up from 92.0% of ages",
        "returns incomplete",
    ]


def test_too_few_broods_skips_that_analysis_and_the_rest_go_on(tmp_path):
    analyses = CAPM | {"counts": {"method": "count_based", **QUICK}}
    found = reconstructed(tmp_path, river(years=11), api.project, analyses=analyses)
    assert set(found["risk"].analysis) == {"counts"}
    assert (
        "needs 8 usable broods and has 7" in found["notes"].query("analysis == 'x'").message.item()
    )


@pytest.mark.parametrize(
    ("last", "words"), [(2012, "no value for 2013–2018"), (1995, "Skipped.*no value for 1996–2018")]
)
def test_a_covariate_that_falls_short_names_the_missing_years(tmp_path, last, words):
    years = np.arange(1980, last + 1)
    tables = river() | {"covariates": pd.DataFrame({"year": years, "snow": np.sin(years)})}
    analyses = {"x": CAPM["x"] | {"covariate": {"name": "snow", "lag": 0}}}
    assert said(reconstructed(tmp_path, tables, analyses=analyses), words)


def test_ages_go_by_many_headings(tmp_path):
    tables = river()
    renamed = tables["ages"].rename(columns={"age_3": "% Age 3", "age_4": "4+ yrs"})
    pd.testing.assert_frame_equal(
        reconstructed(tmp_path, tables | {"ages": renamed})["broods"],
        reconstructed(tmp_path, tables)["broods"],
    )


def test_one_year_of_other_mortality_is_not_projected_as_every_year(tmp_path):
    years = pd.DataFrame({"year": range(1990, 2020)})
    zeros = years.assign(rate=0.6 * (years.year == 2015))
    alone, written = (
        reconstructed(tmp_path, river() | {"other_mortality": rows}, api.project)["projections"]
        for rows in (zeros.query("rate > 0"), zeros)
    )
    pd.testing.assert_frame_equal(alone, written)


def test_broodstock_that_is_not_projected_is_warned_of(tmp_path):
    tables = river()
    tables["escapement"]["broodstock"] = tables["escapement"].natural
    assert said(reconstructed(tmp_path, tables), "took 50.0% of recent natural returns")
