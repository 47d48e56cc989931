import ast
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions

import pytest
import yaml
from support.studies import ROOT

from salmonpva.pipeline.code import LIBRARIES, software

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "VIRTUAL_ENV")
}


def name_of(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def call(folder, *words):
    done = subprocess.run(
        words, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=1200
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    call(ROOT, sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder)
    return str(next(folder.glob("*.whl")))


def git_url(folder):
    """Of the files as they are now, committed or not."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ("git", f"--git-dir={folder}/.git", f"--work-tree={ROOT}")
    call(ROOT, "git", "init", folder)
    call(ROOT, *git, "add", ".")
    call(ROOT, *git, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "a")
    return f"git+{folder.as_uri()}"


def install(source, folder, *, borrow):
    """To `borrow` is to use this environment's libraries, though not its salmonpva."""
    venv.create(folder, symlinks=True)
    if borrow:
        site = next(folder.glob("lib/python*/site-packages"))
        (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"] * borrow
    python = folder / "bin/python"
    call(folder, sys.executable, "-m", "pip", "--python", python, "install", *offline, source)
    where = call(folder, python, "-c", "from salmonpva.pipeline.home import HOME; print(HOME)")
    assert where.startswith(str(folder))
    return folder / "bin/salmonpva"


def run_willamette(salmonpva, folder, *options):
    call(folder, salmonpva, "init", "my study", "--example", "willamette")
    call(folder / "my study", salmonpva, "run", *options)
    call(folder, salmonpva, "verify", "my study/results")
    results = folder / "my study/results"
    assert (results / "reports/Sandy.pdf").read_bytes().startswith(b"%PDF")
    assert "risk of extinction" in (results / "reports/Sandy.html").read_text(encoding="utf-8")
    manifest = json.loads((results / "audit/manifest.json").read_text(encoding="utf-8"))
    assert manifest["software"]["code"] == software()["code"]
    return results


def test_a_wheel_and_a_git_url_install_one_workflow_that_runs_anywhere(tmp_path):
    homes = {"from wheel": wheel, "from git": git_url}
    installed = []
    for name, source in homes.items():
        install(source(tmp_path / source.__name__), tmp_path / name, borrow=True)
        package = next((tmp_path / name).glob("lib/python*/site-packages/salmonpva"))
        files = (file for file in package.rglob("*") if file.is_file() and file.suffix != ".pyc")
        installed.append({file.relative_to(package): file.read_bytes() for file in files})
    assert installed[0] == installed[1]
    assert any(str(path) == "bundled/profiles/slurm/profile.yaml" for path in installed[0])

    small = {"draws": 100, "replicates": 5, "targets": {}}
    quick = {"select": {"populations": "Sandy"}}
    quick["analyses"] = dict.fromkeys(("model_1", "model_2", "capm"), small)
    (tmp_path / "quick.json").write_text(json.dumps(quick))
    options = ("config.yaml", "--configfile", tmp_path / "quick.json", "--cores", "1")
    run_willamette(tmp_path / "from wheel/bin/salmonpva", tmp_path, *options)


@pytest.mark.registry
@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_clean_environment_runs_the_whole_example(source, tmp_path):
    salmonpva = install(source(tmp_path / "source"), tmp_path / "clean", borrow=False)
    assert len(list(run_willamette(salmonpva, tmp_path).glob("reports/*"))) == 6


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
    for file in [*ROOT.glob("src/**/*.py"), *ROOT.glob("scripts/*.py")]:
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    owners = packages_distributions()
    others = imported - sys.stdlib_module_names - {"salmonpva"}
    # Jinja2 is built on MarkupSafe, and hands out its class.
    assert {name_of(owners[name][0]) for name in others} - {"markupsafe"} <= set(LIBRARIES)
