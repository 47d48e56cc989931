"""What the manual's pages show: their fenced blocks, and every command in a block or a line."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from textwrap import dedent

from support.studies import ROOT

PAGES = [
    path.relative_to(ROOT).as_posix()
    for pattern in ("README.md", "config/README.md", "docs/*.md", "resources/*/README.md")
    for path in sorted(ROOT.glob(pattern))
]
_PROGRAMS = (
    r"salmonpva|snakemake|snakedeploy|make|python[\d.]*|pip3?|pipx|uvx?|pytest|ruff|mypy|conda|mamba|git|Rscript"
    r"|apt|apt-get|brew|sudo|docker|curl|wget|sbatch|srun|squeue|scancel|sacct|sinfo"
    r"|bash|sh|source|export|cd|cp|mv|rm|ls|cat|mkdir|tar|taskset|tmux"
)
# How a command is told from a formula or a name, where no block says that it is one.
_COMMAND = re.compile(
    rf"""(\$\ )?(\w+=\S+\ )*(\S*/)?({_PROGRAMS})\ .+  # a program with arguments
    | (\./|\.ci/)\S+.*                                # a script
    | --?[a-z][\w-]*[ =].+                            # options with values, to add to a command
    | (salmonpva\.)?api\.\w+\(.*                      # a call
    """,
    re.VERBOSE,
)
_FENCE = re.compile(r"^ *```(\w*)[^\n]*\n(.*?)^ *```", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Shown:
    page: str
    text: str
    language: str  # of its block, or "" within a line of prose


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(text):
    return [(language or "text", dedent(body)) for language, body in _FENCE.findall(text)]


def spans(text):
    """The code within lines of prose and tables."""
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", _FENCE.sub("", text))]


def shown_in(text, page=""):
    """Each line of a shell block, each other block of code whole, and then the inline commands."""
    found = []
    for language, body in blocks(text):
        lines = re.sub(r"\s*\\\n\s*", " ", body).splitlines()
        lines = [re.sub(r"(^|\s)#.*", "", line).strip() for line in lines]
        if language in ("sh", "bash", "shell"):
            found += [Shown(page, line, "sh") for line in lines if line]
        elif language == "text":
            found += [Shown(page, line, "sh") for line in lines if _COMMAND.fullmatch(line)]
        else:
            found.append(Shown(page, body, language))
    return found + [Shown(page, span, "") for span in spans(text) if _COMMAND.fullmatch(span)]


def shown_on(page):
    return shown_in(read(page), page)


def matching(pattern, among):
    """The command that reads as `pattern`, in which `*` is any text. It may be shown twice."""
    found = [shown for shown in among if fnmatchcase(shown.text, pattern)]
    texts = {shown.text for shown in found}
    assert len(texts) == 1, f"{pattern!r} should fit one command, and fits {sorted(texts)}"
    return found
