"""Tests that follow the manual. `@shows` says which commands a test runs, and holds it to that."""

import inspect
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from functools import wraps
from io import StringIO
from pathlib import Path

from support.manual import matching, shown_on

BLOCKS = object()  # in place of a pattern: all of the page's fenced blocks
_OUTER = ("MAKE", "MFLAGS", "PYTEST_")  # what the suite's own make and pytest leave behind


def claimed(pages):
    found = []
    for page, patterns in pages.items():
        shown = shown_on(page)
        for pattern in patterns:
            fenced = [each for each in shown if each.language]
            found += fenced if pattern is BLOCKS else matching(pattern, shown)
    return found


def shows(pages):
    """Give a test a `Reader` of these commands, by page and pattern. It must use every one."""

    def decorate(test):
        @wraps(test)
        def held(tmp_path, **fixtures):
            reader = Reader(claimed(pages), tmp_path)
            test(reader, **fixtures)
            left = {shown.text for shown in reader.commands} - reader.taken
            assert not left, f"the test never ran {sorted(left)}"

        _, *others = inspect.signature(test).parameters.values()
        folder = inspect.Parameter("tmp_path", inspect.Parameter.POSITIONAL_OR_KEYWORD)
        held.__signature__, held.pages = inspect.Signature([folder, *others]), pages
        return held

    return decorate


class Reader:
    """Someone at a terminal, whose folder and environment last from one command to the next."""

    def __init__(self, commands, folder):
        self.commands, self.folder = commands, folder
        self.taken, self.names = set(), {}
        self.env = {name: v for name, v in os.environ.items() if not name.startswith(_OUTER)}
        self.env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{self.env['PATH']}"
        self.env["PYTEST_DEBUG_TEMPROOT"] = str(folder)  # or it clears out other runs' folders

    def take(self, command, **placeholders):
        """The page's own text of a command, given as a pattern or as one of `commands`."""
        text = (matching(command, self.commands)[0] if isinstance(command, str) else command).text
        self.taken.add(text)
        for name, value in placeholders.items():
            assert name in text
            text = text.replace(name, str(value))
        return text

    def run(self, command, *more, status=0, **placeholders):
        return self.shell(" ".join([self.take(command, **placeholders), *more]), status)

    def shell(self, line, status=0):
        """Gives all that bash printed."""
        with tempfile.NamedTemporaryFile() as state:
            with subprocess.Popen(
                ["bash", "-o", "pipefail", "-c", f'{line} && env -0 > "$0"', state.name],
                cwd=self.folder,
                env=self.env,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                start_new_session=True,
            ) as process:
                try:
                    said, _ = process.communicate(timeout=1200)
                finally:
                    with suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
            assert process.returncode == status, f"{line}\n{said}"
            if status == 0:
                pairs = os.fsdecode(state.read()).split("\0")[:-1]
                self.env = dict(pair.split("=", 1) for pair in pairs)
                self.folder = Path(self.env["PWD"])
        return said

    def python(self, command):
        """Run a block as a notebook's cell, and give what it printed. It leaves its `names`."""
        with chdir(self.folder), redirect_stdout(StringIO()) as printed:
            exec(self.take(command), self.names)
        return printed.getvalue()

    def evaluate(self, command):
        with chdir(self.folder):
            return eval(self.take(command), self.names)
