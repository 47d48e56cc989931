"""Make a study folder, with a config and tables to edit."""

import argparse
import re
import shlex
import shutil
import sys
from pathlib import Path

from salmonpva.base.faults import refuse
from salmonpva.base.names import counted
from salmonpva.cli.own_files import config_for
from salmonpva.workflow.home import HOME


def _examples() -> dict[str, Path]:
    paths = (HOME / "config").glob("*.yaml")
    return {"willamette" if path.stem == "config" else path.stem: path for path in paths}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--from", dest="files", nargs="+", type=Path, metavar="FILE", help="your own tables"
    )
    choice.add_argument(
        "--example", choices=sorted(_examples()), default="starter", help="the study to copy"
    )


def execute(options: argparse.Namespace) -> int:
    folder: Path = options.folder
    text, tables, advice = _own(options.files) if options.files else _example(options.example)
    tables = {folder / copy: original for copy, original in tables.items()}
    for path in [folder / "config.yaml", *tables]:
        if path.exists():
            raise refuse(
                "it exists already, and is left as it is", "Choose another folder.", str(path)
            )
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for copy, original in tables.items():
        shutil.copyfile(original, copy)
    (folder / "config.yaml").write_text(text, encoding="utf-8", newline="\n")
    print(f"Made a study in {folder}. {advice}, then:")
    print(f"  cd {_quoted(str(folder))}\n  salmonpva check\n  salmonpva run")
    return 0


def _quoted(path: str) -> str:
    """Quote a path for the user's shell. Windows' Command Prompt knows only double quotes."""
    if sys.platform == "win32":
        return path if re.fullmatch(r"[\w.:\\-]+", path) else f'"{path}"'
    return shlex.quote(path)


def _example(name: str) -> tuple[str, dict[Path, Path], str]:
    text = _examples()[name].read_text(encoding="utf-8")
    tables = {
        Path("data", file.name): file
        for folder in sorted(set(re.findall(r"resources/(\w+)/", text)))
        for file in (HOME / "resources" / folder).iterdir()
    }
    text = re.sub(r"(?m)^results: .*", "results: results", re.sub(r"resources/\w+/", "data/", text))
    return text, tables, "Put your own tables in its data folder"


def _own(files: list[Path]) -> tuple[str, dict[Path, Path], str]:
    tables: dict[Path, Path] = {}
    for number, file in enumerate(dict.fromkeys(files), 1):
        copy = Path("data", file.name)
        # Names that differ only in case are one file on Windows and macOS.
        while any(copy.name.casefold() == other.name.casefold() for other in tables):
            copy = copy.with_name(f"{number}-{copy.name}")
        tables[copy] = file
    text, doubts = config_for(tables)
    return (
        text,
        tables,
        "Read config.yaml" + f", settle its {counted(doubts, 'line')} marked DECIDE" * bool(doubts),
    )
