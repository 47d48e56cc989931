"""No page may show a command that no test runs. `support/reader.py` says how a test runs one."""

import argparse
import importlib
import re
import runpy
import subprocess

import pytest
from snakemake.cli import get_argument_parser
from support.manual import PAGES, read, shown_in, shown_on, spans
from support.reader import claimed
from support.studies import ROOT

from salmonpva.cli.main import COMMANDS

CI = ".ci/run"
WINDOWS = r"""py -3.13 -m venv .venv
.venv\Scripts\activate
pip install .
salmonpva init my-study
cd my-study
salmonpva run
start results\index.html
"""
NOT_RUN = {
    WINDOWS: "the tests run on Linux",
    CI: "it installs system packages, and then runs these tests",
}


@pytest.fixture(scope="module")
def run_by_tests():
    files = [
        f for f in ROOT.glob("tests/**/test_*.py") if re.search(rb"(?m)^@shows", f.read_bytes())
    ]
    tests = [
        test
        for file in files
        for name, test in runpy.run_path(str(file)).items()
        if name.startswith("test_") and hasattr(test, "pages")
    ]
    return {shown for test in tests for shown in claimed(test.pages)}


@pytest.mark.parametrize("page", PAGES)
def test_every_command_on_a_page_is_run_by_a_test(page, run_by_tests):
    # A block has its page's context. Prose may mention a command that is run from another page.
    anywhere = {shown.text for shown in run_by_tests}
    left = [
        shown.text
        for shown in shown_on(page)
        if shown.language != "yaml"  # see test_configs.py
        and shown.text not in NOT_RUN
        and not (shown in run_by_tests if shown.language else shown.text in anywhere)
    ]
    assert not left, f"give these to a test, with @shows: {left}"


def test_commands_are_found_in_blocks_prose_and_tables_and_formulas_are_not():
    page = """
Type `make
all`, not `ln a`, `a: b` or `make`. Call `api.fit(x)`.
| `N=2 .venv/bin/python x.py` | `--jobs 2` | `./go` |
```sh
# first
anything --at \\
    all  # why
```
```text
R = a S
python y.py
```
- A list:
  ```r
  q()
  ```
"""
    assert [shown.text for shown in shown_in(page)] == [
        *("anything --at all", "python y.py", "q()\n"),
        *("make all", "api.fit(x)", "N=2 .venv/bin/python x.py", "--jobs 2", "./go"),
    ]


def test_every_option_that_is_named_alone_exists():
    parsers = [get_argument_parser()]
    for name in COMMANDS:
        parsers.append(argparse.ArgumentParser())
        importlib.import_module(f"salmonpva.cli.commands.{name}").add_arguments(parsers[-1])
    known = {option for parser in parsers for option in parser._option_string_actions}
    named = {s for page in PAGES for s in spans(read(page)) if re.fullmatch(r"--?[a-z][\w-]*", s)}
    assert named
    assert named <= known


def test_the_commands_that_are_not_run_are_shown_and_name_what_exists():
    assert NOT_RUN.keys() <= {shown.text for page in PAGES for shown in shown_on(page)}
    assert (ROOT / CI).stat().st_mode & 0o100
    subprocess.run(["bash", "-n", ROOT / CI], check=True)
    targets = re.findall(r"(?m)^make (\S+)", read(CI))
    assert targets
    assert set(targets) <= set(re.findall(r"(?m)^([\w-]+):", read("Makefile")))
