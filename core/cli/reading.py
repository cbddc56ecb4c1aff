"""The network argument that every command takes, with the flags for reading other formats."""

from argparse import ArgumentParser, Namespace
from functools import partial

from core.cli.terminal import tell
from core.formats.reading.choices import Choices
from core.formats.registry import open_network
from core.formats.tables.table import KINDS
from core.model.errors import InputError
from core.model.network import Network


def add_network_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="JSON, GraphML, GML, DIMACS, CSV, a workbook, or a folder of tables",
    )
    option = parser.add_argument_group("reading FILE").add_argument
    repeated = partial(option, action="append", default=[])
    repeated("--nodes", metavar="TABLE", help="a node table to go with an arc table")
    repeated("--table", metavar="TABLE", help="a further file of tables of any kind")
    repeated(
        "--range",
        metavar="KIND=RANGE",
        help=f"use just the marked ranges, as in costs=Model!B3:E6; kinds: {', '.join(KINDS)}",
    )
    option("--capacity", metavar="NAME", help="the column or attribute that is the capacity")
    option("--cost", metavar="NAME", help="the one that is the cost")
    repeated(
        "--column",
        metavar="ROLE=NAME",
        help="the one for another role, such as from, to, id, supply, demand, balance or unused",
    )
    repeated("--unit", metavar="UNIT=FACTOR", help="converts a unit, as in kg=0.001")
    option("--positive", choices=("supply", "demand"), help="what a positive balance is")
    option("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    option("--encoding", metavar="NAME", help="such as cp1250, where the file does not say")
    option("--two-way", action="store_true", help="each link becomes two opposite arcs")
    option("--add-nodes", action="store_true", help="add the nodes that only arcs name")


def read_network(options: Namespace) -> Network:
    """Opens the network as the reading flags say, and prints the reader's notes."""
    columns: dict[str, list[str]] = {}
    for role, name in _pairs(options.column, "--column takes ROLE=NAME, such as from=Origin"):
        columns.setdefault(role, []).append(name)
    named = {"capacity": options.capacity, "cost": options.cost}
    columns |= {role: [name] for role, name in named.items() if name is not None}
    choices = Choices(
        nodes=tuple(options.nodes),
        tables=tuple(options.table),
        ranges=tuple(options.range),
        columns=columns,
        units=dict(_pairs(options.unit, "--unit takes UNIT=FACTOR, such as kg=0.001")),
        positive=options.positive,
        decimal=options.decimal,
        encoding=options.encoding,
        two_way=options.two_way,
        add_nodes=options.add_nodes,
    )
    opened = open_network(options.file, choices)
    tell(opened.notes)
    return opened.network


def _pairs(entries: list[str], usage: str) -> list[tuple[str, str]]:
    if any("=" not in entry for entry in entries):
        raise InputError(usage)
    return [entry.partition("=")[::2] for entry in entries]
