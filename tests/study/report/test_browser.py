"""The pages in headless Chromium, opened from disk."""

import os
import shutil

import pandas as pd
import pytest
from support.reports import reports
from support.studies import QUICK, river, rivers, write_tables

from salmonpva import api

pytestmark = [
    pytest.mark.skipif(
        not (shutil.which("chromium") and shutil.which("chromedriver")),
        reason="chromium and chromedriver are not installed",
    ),
    pytest.mark.xdist_group("browser"),
]
# Each population's density dependence, and so its size; and its years.
POPULATIONS = {
    "Alder": (0.001, 30),
    "Birch": (0.0001, 30),
    "Cèdre": (0.01, 30),
    "Dune": (0.001, 1),
    "Elm": (0.001, 30),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    each = [river(name, years, b=b) for name, (b, years) in POPULATIONS.items()]
    tables = {table: pd.concat(one[table] for one in each) for table in each[0]}
    tables["populations"] = pd.DataFrame(
        {"population": list(POPULATIONS), "group": ["East"] * 4 + ["West"]}
    )
    config = {
        "data": write_tables(folder, **tables),
        "analyses": {"x": {"method": "capm", **QUICK}},
    }
    reports(config, folder)
    api.project(api.load_study(config), "Alder")["what_if"].to_csv(folder / "what_if.csv")
    return folder


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync disable-dev-shm-usage"
    flags += " no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    for flag in flags.split():
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def shown(browser):
    links = browser.find_elements("css selector", "tr[data-search] th a:first-child")
    return [link.text for link in links if link.is_displayed()]


def test_the_index_sorts_within_groups_by_keyboard_with_the_unknown_last(site, browser):
    browser.get((site / "index.html").as_uri())
    button = browser.find_element("xpath", "//button[text()='Recent spawners']")
    button.send_keys("\n")
    assert shown(browser) == ["Cèdre", "Alder", "Birch", "Dune", "Elm"]
    button.send_keys(" ")
    assert shown(browser) == ["Birch", "Alder", "Cèdre", "Dune", "Elm"]
    assert button.find_element("xpath", "..").get_attribute("aria-sort") == "descending"


@pytest.mark.parametrize(
    ("typed", "found"), [("cedre", ["Cèdre"]), ("WEST", ["Elm"]), ("east b", ["Birch"]), ("(", [])]
)
def test_the_index_searches_names_and_groups(site, browser, typed, found):
    browser.get((site / "index.html").as_uri())
    browser.find_element("id", "search").send_keys(typed)
    assert shown(browser) == found
    assert browser.find_element("id", "shown").text == f"{len(found)} of 5 shown"


def test_a_report_is_reached_by_keyboard_alone(site, browser):
    from selenium.webdriver import ActionChains, Keys

    browser.get((site / "index.html").as_uri())
    for _ in range(30):
        ActionChains(browser).send_keys(Keys.TAB).perform()
        if browser.switch_to.active_element.text == "Alder":
            break
    browser.switch_to.active_element.send_keys(Keys.ENTER)
    assert browser.find_element("tag name", "h1").text == "Alder"


@pytest.mark.parametrize("page", ["index.html", "reports/Alder.html", "reports/groups/East.html"])
def test_a_page_fits_a_phone_and_asks_for_nothing_else(site, browser, page):
    phone = {"width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        browser.get((site / page).as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
        if page == "index.html":  # the first risk is in view, with no scrolling
            risk = browser.find_elements("css selector", "#populations td")[0].rect
            assert 0 < risk["x"] < risk["x"] + risk["width"] <= 360
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []


def test_the_sliders_give_the_tables_risk_by_keyboard(site, browser):
    from selenium.webdriver import Keys
    from selenium.webdriver.support.wait import WebDriverWait

    browser.get((site / "reports/Alder.html").as_uri())
    output = browser.find_element("css selector", "#what-if output")
    first = output.text
    assert first.endswith("as on the first page")
    sliders = browser.find_elements("css selector", "#what-if input")
    moves = [Keys.HOME + Keys.RIGHT * 5, Keys.LEFT, Keys.RIGHT, Keys.HOME + Keys.RIGHT]
    for slider, keys in zip(sliders, moves, strict=True):
        slider.send_keys(keys)
    said = [slider.get_attribute("aria-valuetext") for slider in sliders]
    assert said == ["40%", "−25%", "200 spawners", "25 years"]
    point = "harvest == 0.4 and survival == 0.75 and threshold == 200 and horizon == 25"
    risk = pd.read_csv(site / "what_if.csv").query(point).probability.item()
    assert 0.1 < risk < 0.9
    assert output.text.startswith(f"Risk: {risk:.0%}, against")
    browser.find_element("css selector", "#what-if button").send_keys(Keys.ENTER)
    WebDriverWait(browser, 10).until(lambda _: output.text == first)
    assert browser.get_log("browser") == []


def test_without_scripts_the_tables_remain_and_detail_still_unfolds(site, browser):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    try:
        browser.get((site / "reports/Alder.html").as_uri())
        assert not browser.find_elements("css selector", "input")
        tables = browser.find_elements("xpath", "//section[.//h2='What if?']//table")
        assert [table.is_displayed() for table in tables] == [True, True]
        methods = browser.find_element("xpath", "//details[summary/h2='Methods']")
        assert "Chilcote" not in methods.text
        methods.find_element("tag name", "summary").send_keys("\n")
        assert "Chilcote" in methods.text
    finally:
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})


def test_long_and_reversing_names_leave_the_index_readable(tmp_path, browser):
    names = ["Willamette" * 30, "Alder\u202eCreek"]
    groups = pd.DataFrame({"population": names, "group": "Columbia" * 30})
    data = write_tables(tmp_path, **rivers(*names), populations=groups)
    reports({"data": data, "analyses": {"x": {"method": "count_based", **QUICK}}}, tmp_path)
    browser.set_window_size(1200, 800)
    browser.get((tmp_path / "index.html").as_uri())
    for cell in browser.find_elements("css selector", "td.number"):
        assert cell.rect["x"] + cell.rect["width"] <= 1200
    first_and_last = """
        const range = new Range(), text = arguments[0].firstChild;
        return [0, 2].map(at => {
            range.setStart(text, at);
            range.setEnd(text, at + 1);
            return range.getBoundingClientRect().x;
        });"""
    links = browser.find_elements("css selector", "tr[data-search] .pdf")
    assert len(links) == 2
    for link in links:
        p, f = browser.execute_script(first_and_last, link)
        assert p < f
