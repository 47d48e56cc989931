"""Writing files whole or not at all, and keeping within a folder that someone else made."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath

SCRATCH = re.compile(r"\..+\.\d+\.partial")  # the name of a file that is being written


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    path = Path(path)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch.unlink(missing_ok=True)  # it might be a link
        yield scratch
        scratch.replace(path)
    except OSError as error:
        error.filename = error.filename or str(path)  # a failed write names no file
        raise
    finally:
        scratch.unlink(missing_ok=True)


def write(path: str | Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def sha256(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def is_inside(path: str) -> bool:
    """Whether a relative path, as it is spelt, stays within the folder that it starts from."""
    place = PurePath(path)  # on Windows, a drive or a backslash can lead out too
    return bool(place.parts) and not place.anchor and ".." not in place.parts and "\0" not in path


def is_held(folder: Path, path: str) -> bool:
    """Whether this is an ordinary file of the folder, reached through no symbolic link."""
    file = Path(os.path.realpath(folder), path)
    return is_inside(path) and os.path.realpath(file) == str(file) and os.path.isfile(file)  # noqa: PTH113


def files_under(top: Path, folder: str) -> Iterator[str]:
    """The paths, from `top`, of all that is not a folder. A link is given and not followed."""
    if (top / folder).is_symlink() or not (top / folder).is_dir():
        yield from [folder] * os.path.lexists(top / folder)
        return
    for entry in list(os.scandir(top / folder)):
        if entry.is_dir(follow_symlinks=False):
            yield from files_under(top, f"{folder}/{entry.name}")
        else:
            yield f"{folder}/{entry.name}"


def disk_advice(error: OSError, fallback: str | Path) -> str:
    return (
        f"Could not read or write {error.filename or fallback}: {error.strerror}. "
        "Check the disk's space and permissions, then run the same command again."
    )
