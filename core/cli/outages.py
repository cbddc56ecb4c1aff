"""The command that closes each link or node in turn."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import get_args

from core.cli.advice import advising_on_short_supply
from core.cli.flags import add_switch_flags, growth_of, with_flags
from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import first_interrupt_stops, print_json, printable, progress_line
from core.formats.results import result_json
from core.model.closures import Failing
from core.model.network import Network
from core.model.outages import Outages
from core.outage_study import SECONDS_FOR_A_CASE, outages
from core.reports.outages import full_report


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    purpose = "close each link or node in turn, and repair the plan with few changes"
    parser = add("outages", help=purpose, description=f"{purpose.capitalize()}.")
    parser.set_defaults(command=_study)
    add_network_argument(parser)
    option = parser.add_argument
    option("--of", choices=get_args(Failing), default="links", help="default: links")
    option("--json", action="store_true", help="print the result alone, as JSON")
    option(
        "--time-limit",
        dest="case_seconds",
        type=float,
        default=SECONDS_FOR_A_CASE,
        metavar="SECONDS",
        help=f"for each case; default: {SECONDS_FOR_A_CASE:g}",
    )
    option("--iterations", type=int, metavar="N", help="for each case, in place of a time limit")
    option("--seed", type=int, metavar="N")
    add_switch_flags(option, with_surplus=True)


def studied(network: Network, of: str, seconds: float = SECONDS_FOR_A_CASE) -> Outages:
    """Runs an outage study with a progress line. Ctrl+C stops it and keeps the cases so far."""
    with first_interrupt_stops() as stop, progress_line() as say, advising_on_short_supply(network):
        return outages(network, of=of, time_limit=seconds, on_progress=say, should_stop=stop.is_set)


def _study(options: Namespace) -> None:
    network = with_flags(read_network(options), options)
    study = studied(network, options.of, options.case_seconds)
    if options.json:
        print_json(result_json.write(replace(study, growth=growth_of(options))))
    else:
        print(printable(full_report(network, study)))
