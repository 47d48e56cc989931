"""Large groups, what groups add to a run, and a study of every real stream."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from measure import Result
from real_runs import COUNTS, NOAA
from studies import GROUP_RULES, job_seconds, peak_mb, study
from turns import race

_WHOLE = 1e6  # seconds; a turn that is never cut short
# The time to load, and then to filter and to sort, each until the page is laid out again.
_TIMING = """
const took = (act) => {
  const began = performance.now();
  act();
  document.body.getBoundingClientRect();
  return performance.now() - began;
};
const search = document.getElementById("search");
const type = (value) =>
  took(() => Object.assign(search, {value}).dispatchEvent(new Event("input")));
const sort = took(() => document.querySelectorAll("#populations button")[1].click());
return [performance.getEntriesByType("navigation")[0].duration, sort, type("co"), type("")];
"""


def _one_group(scratch: str, size: int) -> dict[str, Any]:
    """Forty years of counts each, whose swings are partly shared."""
    random, names = np.random.default_rng(1), [f"Creek {n}" for n in range(size)]
    swings = (0.1 * random.normal(size=40) + 0.15 * random.normal(size=(size, 40))).cumsum(axis=1)
    index = pd.MultiIndex.from_product([names, range(1980, 2020)], names=["population", "year"])
    fish = np.exp(6 + swings + 0.3 * random.normal(size=swings.shape)).round().ravel()
    data = {name: f"{scratch}/{name}-{size}.csv" for name in ("escapement", "populations")}
    pd.DataFrame({"natural": fish}, index).to_csv(data["escapement"])
    pd.DataFrame({"population": names, "group": "Coast"}).to_csv(data["populations"], index=False)
    return {"data": data, "analyses": {"empirical": {"method": "empirical", "replicates": 10}}}


def groups() -> Iterator[Result]:
    """The smoother is a group's step too."""
    rules = (*GROUP_RULES, "fit_shared")
    with TemporaryDirectory() as scratch:
        runs = [study(scratch, _one_group(scratch, size), 2, _WHOLE) for size in (20, 200)]
        race(*runs)
        small, large = (job_seconds(run, *rules) for run in runs)
        detail = f"{large:.1f} s against {small:.1f} s"
        yield Result(
            "a group of 200: its own steps", "time for 20", large / small, 11, False, detail
        )
        small, large = (peak_mb(run, *rules) for run in runs)
        detail = f"{large:.0f} MB against {small:.0f} MB"
        yield Result("the same", "their memory", large / small, 10, False, detail)


def group_share() -> Iterator[Result]:
    share, detail = None, "set NOAA_FILE to NOAA's file"
    if NOAA.exists():
        with TemporaryDirectory() as scratch:
            race(run := study(scratch, {"data": {"noaa": str(NOAA.resolve())}}, 2, _WHOLE))
            added, whole = job_seconds(run, *GROUP_RULES), job_seconds(run)
        share, detail = added / (whole - added), f"{added:.0f} s against {whole - added:.0f} s"
    yield Result("the groups' jobs in the NOAA run", "all other jobs", share, 0.15, False, detail)


def _browser_seconds(index: Path) -> list[float]:
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in ["--headless", *["--no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        driver.get(index.as_uri())
        return [milliseconds / 1000 for milliseconds in driver.execute_script(_TIMING)]


def streams() -> Iterator[Result]:
    """Against every tenth group."""
    work, against = "every real stream", "CPU time a population, in a tenth of the groups"
    if not COUNTS.exists():
        yield Result(work, against, None, 1.1, False, "set COUNTS")
        return
    data = {name: str(COUNTS.resolve() / f"{name}.csv") for name in ("escapement", "populations")}
    about = pd.read_csv(data["populations"])
    some = sorted(about.group.unique())[::10]
    sizes = len(about), about.group.isin(some).sum()
    with TemporaryDirectory() as scratch:
        every = study(scratch, {"data": data}, 2, turn=20)
        tenth = study(scratch, {"data": data, "select": {"groups": some}}, 2, turn=2)
        race(every, tenth)
        ratio = (every.cpu / sizes[0]) / (tenth.cpu / sizes[1])
        detail = f"{every.cpu:.0f} s for {sizes[0]:,}, and {tenth.cpu:.0f} s for {sizes[1]}"
        yield Result(work, against, ratio, 1.1, False, detail)
        peak = peak_mb(every)
        yield Result("its largest job", "1 GB", peak / 1000, 1, False, f"{peak:.0f} MB")
        if shutil.which("chromedriver"):
            large, small = (
                _browser_seconds(r.folder / "results/index.html") for r in (every, tenth)
            )
            detail = (
                f"it loads in {large[0]:.1f} s, and sorts or searches in {max(large[1:]):.1f} s"
            )
            ratio = sum(large) / sum(small)
            yield Result("its index in Chromium", "the tenth's", ratio, 11, False, detail)
