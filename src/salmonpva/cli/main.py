"""Parse the command line. Each command is a module with `add_arguments` and `execute`."""

import argparse
import importlib
import io
import sys

from salmonpva import __version__
from salmonpva.base.faults import InputError
from salmonpva.study.audit.manifest import AuditError

COMMANDS = ("init", "check", "run", "verify", "diff")


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash a plain console
    parser = argparse.ArgumentParser(
        prog="salmonpva", description="Extinction-risk reports for salmon populations."
    )
    parser.add_argument("--version", action="version", version=f"salmonpva {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    arguments = sys.argv[1:] if arguments is None else arguments
    # Only the command that was asked for is imported, so that a run starts at once.
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        module = importlib.import_module(f"salmonpva.cli.commands.{name}")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(execute=module.execute)
    if arguments[:1] == ["run"] and arguments[1:] not in (["-h"], ["--help"]):
        arguments = ["run", "--", *arguments[1:]]  # its options are Snakemake's
    options = parser.parse_args(arguments)
    try:
        return options.execute(options)
    except (InputError, AuditError) as error:
        print(error, file=sys.stderr)
    except OSError as error:
        print(f"Could not use {error.filename or 'a file'}: {error.strerror}.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1
