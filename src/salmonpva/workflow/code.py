"""The versions of the software, and one digest of all our code."""

import platform
from importlib.metadata import PackageNotFoundError, version

from salmonpva import __version__
from salmonpva.base.digests import digest
from salmonpva.base.files import sha256
from salmonpva.models.priors import FILE, learned
from salmonpva.workflow.home import HOME, PACKAGE

LIBRARIES = [
    "charset-normalizer",
    "contourpy",
    "filelock",
    "jinja2",
    "matplotlib",
    "numpy",
    "pandas",
    "plutoprint",
    "pydantic",
    "python-calamine",
    "pyyaml",
    "scipy",
    "snakemake",
    "snakemake-executor-plugin-slurm",
    "snakemake-interface-logger-plugins",
    "statsmodels",
]


def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:  # the PDF library is optional
        return "absent"


def software() -> dict[str, str]:
    """The digest is the same in a checkout and in a wheel, and whatever the line endings."""
    files = [
        *(file for file in PACKAGE.rglob("*.py") if not file.is_relative_to(PACKAGE / "bundled")),
        *PACKAGE.glob("pages/templates/*.*"),
        FILE,
        HOME / "workflow/Snakefile",
        *HOME.glob("workflow/rules/*.smk"),
        *HOME.glob("scripts/*.py"),
    ]
    return {
        "salmonpva": __version__,
        "code": digest(sorted((file.name, file.read_text(encoding="utf-8")) for file in files)),
        "priors": f"{learned()['version']} (SHA-256 {sha256(FILE)})",
        "python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
    } | {name: _version(name) for name in LIBRARIES}
