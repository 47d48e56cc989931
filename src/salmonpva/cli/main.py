"""Parse the command line. Each module of `cli.commands` is one command."""

import argparse
import io
import sys

from salmonpva import __version__
from salmonpva.audit.manifest import AuditError
from salmonpva.base import plugins
from salmonpva.base.faults import InputError


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash a plain console
    parser = argparse.ArgumentParser(
        prog="salmonpva", description="Extinction-risk reports for salmon populations."
    )
    parser.add_argument("--version", action="version", version=f"salmonpva {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in plugins.load_all("salmonpva.cli.commands"):
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(execute=module.execute)
    arguments = sys.argv[1:] if arguments is None else arguments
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
