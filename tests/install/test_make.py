"""The Makefile in a new clone, with the environment that it sets up for itself."""

import re

import pytest
from support.clones import clone
from support.reader import shows

pytestmark = pytest.mark.registry

ACTIVATE = "source .venv/bin/activate"


@shows(
    {
        "README.md": ["make", "make test", ACTIVATE],
        "docs/tutorial.md": ["make setup"],
        "docs/extending.md": ["make lint", "make lock"],
        "docs/performance.md": ["make benchmark ARGS=*"],
    }
)
def test_a_new_clone_sets_itself_up_and_runs_and_checks_itself(reader):
    home = reader.folder = clone(reader.folder / "salmonpva")
    reader.env.pop("PYTHONPATH", None)

    reader.run("make")
    assert "McKenzie" in (home / "results/willamette/index.html").read_text(encoding="utf-8")
    assert len(list(home.glob("results/willamette/reports/*.pdf"))) == 3
    installed = home / ".venv/installed"
    installed.unlink()
    reader.run("make setup")
    assert installed.exists()
    reader.run(ACTIVATE)
    assert reader.shell("command -v salmonpva") == f"{home}/.venv/bin/salmonpva\n"

    assert "Success: no issues found" in reader.run("make lint")
    reader.env["PYTEST_ADDOPTS"] = "tests/pages"  # one folder stands for the suite
    assert " passed" in reader.run("make test")

    assert re.search(r"(?m)^\| .*projection.* \| \d", reader.run("make benchmark *"))

    reader.shell("pip install uv")
    lock = home / "requirements.lock"
    whole = lock.read_text(encoding="utf-8")
    lines = whole.splitlines(keepends=True)
    lock.write_text("".join(line for line in lines if not line.startswith("numpy==")))
    reader.run("make lock")
    assert names_in(lock.read_text(encoding="utf-8")) == names_in(whole)


def names_in(lock):
    return {line.partition("==")[0] for line in lock.splitlines()}
