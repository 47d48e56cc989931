"""Names whose files would be one file on a disk that ignores case, as on Windows and macOS."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from salmonpva.base.config_files import from_home
from salmonpva.base.faults import Fault, InputError
from salmonpva.base.names import listed, slug
from salmonpva.base.notes import ASIDE, Note


def check_stems(names: Mapping[str, Iterable[str]], results: str) -> list[Note]:
    """`names` are by kind, such as 'populations'. Raises InputError where files would be lost."""
    clashes = []
    for kind, own in names.items():
        alike = defaultdict(list)
        for name in sorted(own):
            alike[slug(name).lower()].append(f"'{name}'")
        clashes += [
            f"{kind} {listed(each)} have file names that differ only in case"
            for each in alike.values()
            if len(each) > 1
        ]
    if clashes and ignores_case(Path(from_home(results))):
        raise InputError(
            Fault(f"the {clash}, so on this disk one would overwrite the other", "Rename one.")
            for clash in clashes
        )
    advice = "Rename one before the results go to Windows or macOS, where it would be overwritten."
    return [Note("warning", f"The {clash}. {advice}", gravity=ASIDE) for clash in clashes]


def ignores_case(folder: Path) -> bool:
    """Whether this folder's file system ignores case, tested on the nearest existing file."""
    folder = folder.absolute()
    for each in (folder, *folder.parents):
        with suppress(OSError):
            names = {entry.name for entry in each.iterdir()}
            for name in names:
                if name.isascii() and (twin := name.swapcase()) != name:
                    return twin not in names and os.path.lexists(each / twin)
    return False
