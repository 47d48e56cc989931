import re

import pytest
from support.manual import PAGES, read
from support.studies import ROOT

from salmonpva.study.settings import load_config


def test_the_generated_reference_is_current(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs")
    import generate

    for text in map(read, PAGES):
        assert generate.filled(text, generate.reference.PARTS) == text, "run `make docs`"


@pytest.mark.parametrize("page", PAGES)
def test_links_and_config_files_in_a_page_are_real(page):
    text, page = read(page), ROOT / page
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    for config in re.findall(r"config/\w+\.yaml", text):
        load_config([ROOT / config])
