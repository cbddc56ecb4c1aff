"""The commands that solve a network."""

import contextlib
import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from typing import Any

from core import api
from core.cli.reading import add_network_argument, read_network
from core.cli.report import report
from core.formats import exact_json
from core.formats.results import result_json
from core.model.network import Network
from core.model.results import Result

_TASKS: dict[str, tuple[Callable[..., Result], str]] = {
    "solve": (api.solve, "route all demand"),
    "rounds": (api.rounds, "serve all demand in the fewest rounds, each within capacity"),
    "routable": (api.routable, "serve the most demand in one round within capacity"),
}
_OPTIONS = ("method", "objective", "side", "paths_per_pair", "surplus", "time_limit", "seed")


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    for task, (_, purpose) in _TASKS.items():
        parser = add(task, help=purpose, description=f"{purpose.capitalize()}.")
        parser.set_defaults(command=_answer)
        add_network_argument(parser)
        parser.add_argument("--json", action="store_true", help="print the result alone, as JSON")
        add_solving_options(parser, task)


def add_solving_options(parser: ArgumentParser, task: str) -> None:
    parser.set_defaults(task=task)
    option = parser.add_argument
    methods = api.METHODS if task == "solve" else api.ROUND_METHODS
    option("--method", choices=methods, help="default: best")
    if task == "solve":
        option("--objective", choices=api.OBJECTIVES, help="default: congestion")
        option("--side", choices=api.SIDES, help="where the rounding starts; default: auto")
        option("--paths-per-pair", type=int, metavar="K", help="default: 1")
    if task != "routable":
        option("--surplus", action="store_true", default=None, help="supplies are upper limits")
    option("--time-limit", type=float, metavar="SECONDS", help=f"default: {api.TIME_LIMIT:g}")
    option("--seed", type=int, metavar="N", help="for the search; default: 0")


def solved(network: Network, options: Namespace) -> Result:
    given: dict[str, Any] = {name: getattr(options, name, None) for name in _OPTIONS}
    given = {name: value for name, value in given.items() if value is not None}
    with _first_interrupt_stops() as stop:
        return _TASKS[options.task][0](network, **given, should_stop=stop.is_set)


@contextlib.contextmanager
def _first_interrupt_stops() -> Iterator[threading.Event]:
    """Ctrl+C keeps the best result so far; a second one gives up."""
    stop, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def interrupted(number: int, frame: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print("unsplit: stopping with the best result so far", file=sys.stderr)
        stop.set()

    signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def _answer(options: Namespace) -> None:
    network = read_network(options)
    result = solved(network, options)
    if options.json:
        sys.stdout.buffer.write(exact_json.encode(result_json.write(result)))
    else:
        print(report(network, result))
