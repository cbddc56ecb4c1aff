"""The network argument that every command takes, with the flags for reading other formats."""

from argparse import ArgumentParser, Namespace

from core.cli.terminal import tell
from core.formats.reading.records import Choices
from core.formats.registry import open_network
from core.model.errors import InputError
from core.model.network import Network


def add_network_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="JSON, GraphML, GML, DIMACS, CSV, TSV or .xlsx"
    )
    option = parser.add_argument_group("reading FILE").add_argument
    option("--nodes", metavar="TABLE", help="a node table to go with an arc table")
    option("--capacity", metavar="NAME", help="the column or attribute that is the capacity")
    option("--cost", metavar="NAME", help="the one that is the cost")
    option(
        "--column",
        metavar="ROLE=NAME",
        action="append",
        default=[],
        help="the one for another role, such as from, to, id, supply, demand or balance",
    )
    option("--positive", choices=("supply", "demand"), help="what a positive balance is")
    option("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    option("--encoding", metavar="NAME", help="such as cp1250, where the file does not say")
    option("--two-way", action="store_true", help="each link becomes two opposite arcs")
    option("--add-nodes", action="store_true", help="add the nodes that only arcs name")


def read_network(options: Namespace) -> Network:
    if any("=" not in entry for entry in options.column):
        raise InputError("--column takes ROLE=NAME, such as from=Origin")
    columns = dict(entry.split("=", 1) for entry in options.column)
    named = {"capacity": options.capacity, "cost": options.cost}
    columns |= {role: name for role, name in named.items() if name is not None}
    spelling = options.positive, options.decimal, options.encoding
    choices = Choices(options.nodes, columns, *spelling, options.two_way, options.add_nodes)
    network, notes, _ = open_network(options.file, choices)
    tell(notes)
    return network
