import re
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from support.studies import ROOT, command

from salmonpva.config.load import load_config

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(
        r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_tutorial_works_as_written(tmp_path):
    folder = tmp_path
    for language, text in blocks(ROOT / "docs" / "tutorial.md"):
        if language == "yaml":
            with (folder / "config.yaml").open("a") as config:
                config.write(text)
        elif language == "python":
            printed = subprocess.check_output([sys.executable, "-c", text], cwd=folder, text=True)
        for words in map(shlex.split, text.splitlines() if language == "sh" else []):
            if words[0] == "cd":
                folder = folder / words[1]
            elif words[0] == "cp":
                shutil.copytree(folder / words[2], folder / words[3])
            else:
                command(folder, *words)
    assert (folder / "first-results" / "reports" / "Example_Creek.pdf").exists()
    risk = pd.read_csv(folder / "results" / "tables" / "risk.csv").query("horizon == 100")
    assert f"{risk.set_index('scenario').probability['heavy_harvest']:.4f}"[:-1] in printed


def test_the_generated_reference_is_current(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs")
    import generate

    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        assert generate.filled(text, generate.reference.PARTS) == text, "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_make_targets_and_configs_in_a_page_are_real(page):
    text = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    for target in re.findall(r"(?m)(?:`|^)make ([a-z][a-z-]*)", text):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()
    for config in re.findall(r"config/\w+\.yaml", text):
        load_config([ROOT / config])
    for language, block in blocks(page):
        settings = yaml.safe_load(block) if language == "yaml" else {}
        if settings.keys() & {"data", "report"} and "analyses" not in settings:
            load_config([], settings)
