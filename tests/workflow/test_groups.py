import pytest
from support.groups import neighbours
from support.runs import RICKER, SNAKEFILE, configure, run, stamps, work_since
from support.studies import command, save_config, table_bytes, write_tables

pytestmark = pytest.mark.workflow


def test_a_groups_results_are_the_same_on_any_cores_and_a_new_rule_simulates_nothing(tmp_path):
    config = {"data": write_tables(tmp_path, **neighbours(3, 0.5)), "recovery": {"at_least": 1}}
    config["analyses"] = {"x": RICKER | {"years": 100, "replicates": 100}}
    one, two = tmp_path / "one", tmp_path / "two"
    save_config(one, config)
    save_config(two, config | {"chunk_paths": 4000})
    run(one, "results/reports/groups/Coast.pdf")
    assert [file.name for file in one.glob("results/reports/**/*.pdf")] == ["Coast.pdf"]
    run(one)
    command(two, "snakemake", "tables", "--cores", 2, *SNAKEFILE)
    tables = table_bytes(one / "results")
    assert tables == table_bytes(two / "results")
    assert tables["groups.csv"].startswith(b"analysis,group,populations,correlation,lower,upper")
    assert tables["group_risk.csv"].count(b"\nx,Coast,") == 9  # horizons × populations

    before = stamps(one / "results")
    configure(one, recovery={"share": 1})
    run(one)
    redone = {line.split()[0] for line in work_since(before, one / "results")}
    assert redone == {
        *("summarise_group", "group_report", "gather_tables", "index", "manifest", "settings")
    }
    assert table_bytes(one / "results")["recovery.csv"] != tables["recovery.csv"]
