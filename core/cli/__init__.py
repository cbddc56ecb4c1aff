"""The command line: every command but the window."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence

from core.cli import checking, converting, outages, solving
from core.cli.terminal import is_closed_pipe, printable, spell_for_any_console
from core.model.errors import InputError, UnsplitError
from core.version import VERSION

AddCommands = Callable[[Callable[..., argparse.ArgumentParser]], None]


def make_parser(*more: AddCommands) -> tuple[argparse.ArgumentParser, set[str]]:
    """Builds the argument parser, and returns it with the names of its commands."""
    parser = argparse.ArgumentParser(
        prog="unsplit",
        usage="unsplit [FILE]\n       unsplit COMMAND ...",
        description="Routes supplies to demands on one path per source-sink pair. "
        "With no command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"Unsplit {VERSION}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, prog="unsplit"
    )
    for add_commands in (
        solving.add_commands,
        outages.add_commands,
        checking.add_commands,
        converting.add_commands,
        *more,
    ):
        add_commands(commands.add_parser)
    return parser, set(commands.choices)


def run(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    """Runs the command that the arguments name, and returns the exit status.

    The status is 0 for an answer, 1 if there is none or a check failed, 2 for bad input or usage,
    and 130 if the command was interrupted before it had a result.
    """
    spell_for_any_console()
    options = _parsed(parser, arguments)
    try:
        options.command(options)
        sys.stdout.flush()
    except UnsplitError as error:
        return _fail(str(error), 2 if isinstance(error, InputError) else 1)
    except OSError as error:
        if not is_closed_pipe(error):
            return _fail(f"{error.filename or 'output'}: cannot be written: {error.strerror}", 2)
        # The reader, such as `head`, has seen enough. Keep Python from flushing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except MemoryError:
        return _fail("there is not enough memory for this network", 2)
    except KeyboardInterrupt:
        return _fail("stopped before there was a result", 130)
    return 0


def _parsed(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> argparse.Namespace:
    options, rest = parser.parse_known_args(arguments)
    # argparse misses an optional argument that follows a flag, as in `check FILE --two-way RESULT`.
    lacks_result = getattr(options, "result", "") is None
    if lacks_result and len(rest) == 1 and not rest[0].startswith("-"):
        options.result = rest.pop()
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return options


def _fail(message: str, status: int) -> int:
    print(f"unsplit: {printable(message)}", file=sys.stderr)
    return status
