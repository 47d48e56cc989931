"""Digests of the code that a job runs, since Snakemake does not notice a change in imports."""

import platform
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from salmonpva import __version__
from salmonpva.base.files import sha256
from salmonpva.base.store import digest
from salmonpva.models.priors import FILE, learned
from salmonpva.workflow.home import HOME, PACKAGE

_FROM = re.compile(r"^ *from (salmonpva[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_ONLY_TYPES = re.compile(r"^if TYPE_CHECKING:\n(    .*\n)*", re.MULTILINE)
_LIBRARY = re.compile(
    r"^ *(?:from|import) (numpy|scipy|matplotlib|contourpy|jinja2|plutoprint)\b", re.MULTILINE
)
_version = cache(version)
LIBRARIES = [
    "charset-normalizer",
    "contourpy",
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
]


def _files(module: str) -> list[Path]:
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return [file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()]


@cache
def _inspect(file: Path) -> tuple[str, list[Path]]:
    """A digest of the file and of its libraries' versions, and our own files that it imports."""
    text = file.read_text(encoding="utf-8")
    imported = []
    for module, names in _FROM.findall(_ONLY_TYPES.sub("", text)):
        imported += _files(module)
        imported += [
            f for name in re.findall(r"\b[a-z_]+\b", names) for f in _files(f"{module}.{name}")
        ]
    return digest(text, [_version(name) for name in sorted(set(_LIBRARY.findall(text)))]), imported


def _reached(*files: Path) -> dict[Path, str]:
    """These files and all that they import in turn, each with its digest."""
    pending, seen = list(files), dict[Path, str]()
    while pending:
        if (file := pending.pop()) not in seen:
            seen[file], imported = _inspect(file)
            pending += imported
    return seen


@cache
def code_digest(*modules: str) -> str:
    """Of these modules and all that they import, and of the format in which jobs pass work on."""
    named = (file for name in [*modules, "salmonpva.workflow.job"] for file in _files(name))
    return digest(sorted(_reached(*named).values()))


def templates_digest() -> str:
    files = sorted((PACKAGE / "pages" / "templates").iterdir())
    return digest([(file.name, file.read_bytes()) for file in files if file.is_file()])


def software() -> dict[str, str]:
    """Versions, and a digest of all our code that is the same in a checkout and in a wheel."""
    files = [
        *(file for file in PACKAGE.rglob("*.py") if not file.is_relative_to(PACKAGE / "bundled")),
        HOME / "workflow/Snakefile",
        *HOME.glob("workflow/rules/*.smk"),
    ]
    texts = sorted((file.name, file.read_text(encoding="utf-8")) for file in files)
    return {
        "salmonpva": __version__,
        "code": digest(texts, templates_digest()),
        "priors": f"{learned()['version']} (SHA-256 {sha256(FILE)})",
        "python": platform.python_version(),
        "system": f"{platform.system()} {platform.machine()}",
    } | {name: _version(name) for name in LIBRARIES}
