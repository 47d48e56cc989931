"""Make a study folder, with a config and tables to edit."""

import argparse
import re
import shlex
import shutil
from pathlib import Path

from salmonpva.base.faults import refuse
from salmonpva.workflow.home import HOME

_EXAMPLES = {
    "willamette" if path.stem == "config" else path.stem: path
    for path in sorted((HOME / "config").glob("*.yaml"))
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument(
        "--example", choices=sorted(_EXAMPLES), default="starter", help="the study to copy"
    )


def execute(options: argparse.Namespace) -> int:
    folder: Path = options.folder
    text = _EXAMPLES[options.example].read_text(encoding="utf-8")
    tables = {
        folder / "data" / file.name: file
        for name in sorted(set(re.findall(r"resources/(\w+)/", text)))
        for file in (HOME / "resources" / name).iterdir()
    }
    for path in [folder / "config.yaml", *tables]:
        if path.exists():
            raise refuse(
                "it exists already, and is left as it is", "Choose another folder.", str(path)
            )
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for copy, original in tables.items():
        shutil.copyfile(original, copy)
    text = re.sub(r"(?m)^results: .*", "results: results", re.sub(r"resources/\w+/", "data/", text))
    (folder / "config.yaml").write_text(text, encoding="utf-8")
    print(f"Made a study in {folder}. Put your own tables in its data folder, then:")
    print(f"  cd {shlex.quote(str(folder))}\n  salmonpva check\n  salmonpva run")
    return 0
