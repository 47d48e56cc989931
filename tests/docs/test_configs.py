import pytest
from support.manual import PAGES, blocks, read

from salmonpva.base.config_files import read_yaml
from salmonpva.study.settings import load_config

BLOCKS = [
    pytest.param(body, id=f"{page}-{number}")
    for page in PAGES
    for number, (language, body) in enumerate(blocks(read(page)))
    if language == "yaml"
]


@pytest.mark.parametrize("block", BLOCKS)
def test_a_yaml_block_fits_the_configs_schema(block, tmp_path):
    (tmp_path / "block.yaml").write_text(block, encoding="utf-8")
    settings = read_yaml(tmp_path / "block.yaml")
    if "harvest" in settings:  # part of an analysis
        settings = {"analyses": {"x": {"method": "capm", **settings}}}
    config = load_config([], {"data": {"escapement": "counts.csv"}} | settings)
    assert settings.keys() <= config.model_fields_set
