"""The commands that solve a network."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core import api
from core.cli.report import report
from core.formats import exact_json, load, result_json


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("solve", help="route all demand")
    parser.set_defaults(command=_solve)
    parser.add_argument("file", metavar="FILE", help="a network file")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--method", choices=api.METHODS, default="dgg")
    parser.add_argument("--side", choices=api.SIDES, default="auto")
    parser.add_argument("--paths-per-pair", type=int, default=1, metavar="K")
    parser.add_argument("--time-limit", type=float, default=5.0, metavar="SECONDS")
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--surplus", action="store_true", help="supplies are upper limits")


def _solve(options: Namespace) -> None:
    network = load(options.file)
    result = api.solve(
        network,
        method=options.method,
        side=options.side,
        paths_per_pair=options.paths_per_pair,
        surplus=options.surplus or None,
    )
    if options.json:
        sys.stdout.buffer.write(exact_json.encode(result_json.write(result)))
    else:
        print(report(network, result))
