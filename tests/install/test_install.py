"""Each way to install that the manual gives."""

import json
import shutil
import sysconfig
import venv
from pathlib import Path

import pytest
from support.clones import clone, shrink
from support.reader import shows
from support.runs import make_study

from salmonpva.workflow.code import software

PAGE = "docs/cluster.md"
BUILD, WHEEL, GIT = "python -m build *", "pip install dist/*", "pip install git+*"
EXAMPLE = INIT, CD, RUN = "salmonpva init study *", "cd study", "salmonpva run"
OFFLINE = "--no-deps --no-index --no-build-isolation --ignore-installed"


def enter(reader, name, *, borrow=False):
    """Go to a clone, with a new environment active. Gives the folder of its packages.

    To `borrow` is to use this environment's libraries, though not its salmonpva.
    """
    home = reader.folder / name
    venv.create(home / "env", symlinks=True, with_pip=not borrow)
    site = next(home.glob("env/lib/python*/site-packages"))
    if borrow:
        (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        (home / "env/bin/pip").write_text('#!/bin/sh\nexec python -m pip "$@"\n')
        (home / "env/bin/pip").chmod(0o755)
    reader.env.pop("PYTHONPATH", None)
    reader.folder = clone(home / "clone")
    reader.shell("source ../env/bin/activate")
    return site


def leave(reader, site):
    """Remove the clone, so that nothing installed can lean on it."""
    shutil.rmtree(reader.folder)
    reader.folder = reader.folder.parents[1]
    where = reader.shell("python -c 'from salmonpva.workflow.home import HOME; print(HOME)'")
    assert Path(where.strip()).is_relative_to(site)


def commit(reader):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    reader.shell(
        "git init && git add . && git -c user.name=a -c user.email=a@localhost commit -m a"
    )


def install_from_git(reader, *options):
    commit(reader)
    path = reader.folder.as_uri().removeprefix("file://")
    reader.run(GIT, *options, **{"/path/to/salmonpva": path})


def run_willamette(reader, *, small=False):
    """Gives the names of its populations' reports."""
    reader.run(INIT)
    reader.run(CD)
    if small:
        sandy = {"populations": "Sandy"}
        shrink(reader.folder / "config.yaml", "model_2", "capm", select=sandy)
    reader.run(RUN)
    reader.shell("salmonpva verify results")
    results = reader.folder / "results"
    assert (results / "reports/Sandy.pdf").read_bytes().startswith(b"%PDF")
    assert "risk of extinction" in (results / "reports/Sandy.html").read_text(encoding="utf-8")
    manifest = json.loads((results / "audit/manifest.json").read_text(encoding="utf-8"))
    assert manifest["software"]["code"] == software()["code"]
    groups = ["Lower_Columbia"] if small else ["Lower_Columbia", "Upper_Willamette"]
    written = sorted(file.name for file in results.glob("reports/groups/*"))
    assert written == [f"{group}.{kind}" for group in groups for kind in ("html", "pdf")]
    return [file.name for file in results.glob("reports/*.*")]


def files_of(package):
    files = (file for file in package.rglob("*") if file.is_file() and file.suffix != ".pyc")
    return {file.relative_to(package).as_posix(): file.read_bytes() for file in files}


@pytest.mark.workflow
@shows({PAGE: [BUILD, WHEEL, GIT, *EXAMPLE]})
def test_a_wheel_and_a_git_url_install_one_workflow_that_runs_a_shrunken_example(reader):
    from_git = enter(reader, "from git", borrow=True)
    install_from_git(reader, OFFLINE)
    leave(reader, from_git)

    from_wheel = enter(reader, "from wheel", borrow=True)
    reader.run(BUILD, "--no-isolation")
    reader.run(WHEEL, OFFLINE)
    leave(reader, from_wheel)

    installed = files_of(from_wheel / "salmonpva")
    assert installed == files_of(from_git / "salmonpva")
    assert "bundled/profiles/slurm/profile.yaml" in installed
    assert len(run_willamette(reader, small=True)) == 2


@pytest.mark.registry
@shows({PAGE: [BUILD, WHEEL, *EXAMPLE]})
def test_a_wheel_in_a_clean_environment_runs_the_whole_example(reader):
    site = enter(reader, "clean")
    reader.shell("pip install build")
    reader.run(BUILD)
    reader.run(WHEEL)
    leave(reader, site)
    assert len(run_willamette(reader)) == 6


@pytest.mark.registry
@shows({PAGE: [GIT, *EXAMPLE]})
def test_a_git_url_in_a_clean_environment_runs_the_whole_example(reader):
    site = enter(reader, "clean")
    install_from_git(reader)
    leave(reader, site)
    assert len(run_willamette(reader)) == 6


@pytest.mark.registry
@shows({"docs/tutorial.md": ["pip install ."]})
def test_a_clone_installs_into_a_clean_environment(reader):
    site = enter(reader, "clean")
    reader.run("pip install .")
    leave(reader, site)
    assert "The study can run" in reader.shell("salmonpva init . && salmonpva check")


@pytest.mark.registry
@shows({"docs/snakemake.md": ["pip install git+*", "snakedeploy *", "snakemake --cores *"]})
def test_snakedeploy_makes_a_study_that_runs(reader):
    """git is told to find the repository in a folder, and to use no network."""
    enter(reader, "deployed")
    commit(reader)
    reader.shell("git tag v1")
    reader.env |= {
        "GIT_ALLOW_PROTOCOL": "file",
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{reader.folder.as_uri()}.insteadOf",
        "GIT_CONFIG_VALUE_0": "https://github.com/OWNER/salmonpva",
        "XDG_CACHE_HOME": str(reader.folder.parent / "cache"),
    }
    reader.shell("mkdir ../study && cd ../study && pip install snakedeploy")
    reader.run("pip install *", TAG="v1")
    reader.run("snakedeploy *", TAG="v1")
    make_study(reader.folder, "Alder")
    (reader.folder / "config.yaml").replace(reader.folder / "config/config.yaml")
    reader.run("snakemake *")
    assert (reader.folder / "results/reports/Alder.pdf").exists()
    reader.shell("salmonpva verify results")
