"""The benchmarks' commands, at small sizes. No figure in the manual is checked here."""

import json
import re

import pandas as pd
import pytest
from support.clones import set_up_clone
from support.reader import shows
from support.studies import ROOT, river, rivers, write_tables


@shows({"docs/performance.md": ["make benchmark"]})
@pytest.mark.slow
def test_make_benchmark_prints_the_row_of_its_quickest_part(reader):
    reader.folder = set_up_clone(reader.folder / "clone")
    assert re.search(r"(?m)^\| .*bootstrap.* \| \d", reader.run("make benchmark", "ARGS=bootstrap"))


@pytest.mark.slow
@shows({"docs/forecasts.md": ["python benchmarks/hindcast.py *"]})
def test_the_hindcast_benchmark_scores_every_method_on_one_simulated_population(reader):
    reader.folder = set_up_clone(reader.folder / "clone")
    counts, ages, _ = river(years=28).values()
    noaa = {
        "ESU": "Simulated",
        "COMMON_POPULATION_NAME": "Alder",
        "SPECIES": "Chinook",
        "RUN_TIMING": "Fall-run",
        "BROOD_YEAR": counts.year,
        "NUMBER_OF_SPAWNERS": counts.natural,
        "FRACWILD": 1,
        "AGE_3_RETURNS": ages.age_3,
        "AGE_4_RETURNS": ages.age_4,
    }
    pd.DataFrame(noaa).to_csv(reader.folder / "PNW_Listed_Salmonids_2016.csv", index=False)
    scored = re.findall(r"(?m)^\| all \| 1 \| (.*?) \| \d", reader.run("python *"))
    assert scored == [
        "`dynamic`",
        "`empirical`",
        "`bayesian_ricker`",
        "`capm`",
        "`count_based`",
        "no change",
    ]


@pytest.mark.slow
@shows({"docs/forecasts.md": ["python benchmarks/calibration.py *"]})
def test_the_calibration_benchmark_runs_on_three_populations(reader):
    reader.folder = ROOT
    said = reader.run("python *", "--populations 3")
    assert re.match(r"[123] populations", said)
    assert re.search(r"(?m)^capacity +[01]\.\d", said)


@shows({"docs/status.md": ["python benchmarks/known_truth.py"]})
@pytest.mark.slow
def test_the_known_truth_benchmark_gives_a_row_for_each_curve_of_each_method(reader):
    reader.folder = ROOT
    methods = re.findall(r"(?m)^\| `(\w+)` \| `\w+` \| \d", reader.run("python *", "--each 1"))
    assert methods == ["bayesian_ricker", "capm", "capm", "capm", "dynamic"]


@pytest.mark.slow
@shows({"docs/tagging.md": ["python benchmarks/marks.py"]})
def test_the_tagging_benchmark_times_both_methods_on_a_thousand_fish(reader):
    reader.folder = set_up_clone(reader.folder / "clone")
    script = reader.folder / "benchmarks/marks.py"
    text = script.read_text(encoding="utf-8")
    for full, small in {"FISH = 100_000": "FISH = 1000", "(6, 11, 21)": "(6,)"}.items():
        assert full in text
        text = text.replace(full, small)
    script.write_text(text, encoding="utf-8")
    assert re.findall(r"(?m)^(\w+) 6 \| \d", reader.run("python *")) == ["cjs", "barker"]


@pytest.mark.workflow
@shows(
    {
        "docs/forecasts.md": [
            "python benchmarks/outcomes.py *",
            "python benchmarks/learn_priors.py",
        ],
        "docs/groups.md": ["python benchmarks/outcomes.py *"],
    }
)
def test_priors_are_learned_and_scored_on_six_simulated_streams(reader):
    home = reader.folder = set_up_clone(reader.folder / "clone")
    names = list("ABCDEF")
    counts = rivers(*names, years=40, sigma=0.9)["escapement"]
    write_tables(
        home / "counts",
        escapement=counts.assign(year=counts.year - 15, spawners=counts.natural),
        populations=pd.DataFrame({"population": names, "group": names, "stream": names}).assign(
            species="coho", lat=0, lon=0
        ),
    )
    broods = counts.assign(stock=counts.population, recruits=counts.natural.shift(-4))
    broods = broods.rename(columns={"year": "brood_year", "natural": "spawners"}).dropna()
    sockeye = (
        "Species,Stock,UseFlag,BroodYear,TotalEscapement,TotalRecruits\nSockeye,S,0,1990,1,1\n"
    )
    write_tables(
        home / "broods", chinook_chum_pink=broods.assign(species="Chum"), sockeye_by_age=sockeye
    )
    reader.env["BROODS"] = "broods"
    reader.env |= {"COUNTS": "counts", "NOAA_FILE": "absent", "PYTHONPATH": str(home / "src")}
    reader.run("python benchmarks/learn*")
    assert json.loads((home / "src/salmonpva/models/priors.json").read_bytes())["series"] == 4
    rows = re.findall(
        r"(?m)^\| set_aside \| 20 \| `(\w+)` \| \d", reader.run("python benchmarks/out* noaa_told")
    )
    assert rows == ["empirical", "dynamic"]
    about = pd.read_csv(home / "counts/populations.csv").assign(group="Coast")
    write_tables(home / "counts", populations=about)
    rows = re.findall(r"(?m)^\| learning \| `(\w+)` \| \d", reader.run("python * --only-groups"))
    assert rows == ["empirical", "dynamic"]
