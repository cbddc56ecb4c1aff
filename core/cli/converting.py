"""The command that changes a network's format."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import tell
from core.formats.registry import WRITTEN, write_network


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("convert", help="write a network in another format")
    parser.set_defaults(command=_convert)
    add_network_argument(parser)
    parser.add_argument("out", metavar="OUT", help=f"ends in one of {', '.join(WRITTEN)}")


def _convert(options: Namespace) -> None:
    tell(write_network(read_network(options), options.out))
