import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
import yaml
from packaging.requirements import Requirement
from support.studies import ROOT

from salmonpva.workflow.code import LIBRARIES

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def name_of(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_environment_yml_agrees_with_pyproject():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert conda[0].startswith(f"python{PROJECT['requires-python']},<")
    assert conda[-1] == {"pip": ["--editable ."]}
    listed = {line.replace("matplotlib-base", "matplotlib") for line in conda[:-1]}
    ours = {d for d in PROJECT["dependencies"] if not d.startswith(("snakemake", "plutoprint"))}
    assert ours <= listed


@pytest.mark.parametrize(
    ("system", "machine", "release", "has_wheel"),
    [
        ("linux", "x86_64", "5.15.0-122-generic", True),
        ("linux", "aarch64", "6.8.0-1017-aws", False),
        ("win32", "AMD64", "11", True),
        ("win32", "ARM64", "11", False),
        ("darwin", "x86_64", "24.6.0", False),  # an Intel Mac
        ("darwin", "arm64", "20.6.0", False),  # macOS 11, the first on Arm
        ("darwin", "arm64", "21.6.0", False),
        ("darwin", "arm64", "22.6.0", False),
        ("darwin", "arm64", "23.6.0", False),  # macOS 14
        ("darwin", "arm64", "24.0.0", True),
        ("darwin", "arm64", "25.2.0", True),
    ],
)
def test_the_pdf_library_is_installed_only_where_it_has_a_wheel(
    system, machine, release, has_wheel
):
    lock = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    platform = {"sys_platform": system, "platform_machine": machine, "platform_release": release}
    for lines in (PROJECT["dependencies"], lock):
        (line,) = (line for line in lines if name_of(line) == "plutoprint")
        assert Requirement(line).marker.evaluate(platform) == has_wheel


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
