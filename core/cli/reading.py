"""The network argument that every command takes."""

from argparse import ArgumentParser, Namespace

from core.formats import load
from core.model.network import Network


def add_network_argument(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a network file")


def read_network(options: Namespace) -> Network:
    return load(options.file)
