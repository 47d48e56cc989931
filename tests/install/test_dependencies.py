import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import yaml
from support.studies import ROOT

from salmonpva.workflow.code import LIBRARIES

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def name_of(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_environment_yml_agrees_with_pyproject():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert f"python{PROJECT['requires-python']}" in conda
    assert conda[-1]["pip"] == [*PROJECT["dependencies"], "--editable ."]


def test_the_lock_and_the_manifest_cover_every_dependency():
    lock = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
    assert set(map(name_of, wanted)) <= set(map(name_of, lock))
    assert list(map(name_of, PROJECT["dependencies"])) == LIBRARIES


def test_every_library_that_the_package_imports_is_a_dependency():
    imported = set()
    for file in ROOT.glob("src/**/*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    owners = packages_distributions()
    others = imported - sys.stdlib_module_names - {"salmonpva"}
    # Jinja2 is built on MarkupSafe, and hands out its class.
    assert {name_of(owners[name][0]) for name in others} - {"markupsafe"} <= set(LIBRARIES)
