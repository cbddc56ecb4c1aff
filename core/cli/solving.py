"""The commands that solve a network."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from core.cli.advice import advising_on_short_supply
from core.cli.flags import add_setting_flags, growth_of, with_flags
from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import first_interrupt_stops, print_json, printable, progress_line
from core.formats.registry import write_network
from core.formats.results import result_json
from core.model.errors import InputError
from core.model.network import Network
from core.model.results import Result
from core.model.settings import question
from core.model.tasks import TASKS
from core.plans import keep, restore
from core.reports import full_report
from core.running import answer
from core.verifier import plan_fault


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    for task in TASKS:
        parser = add(task.name, help=task.purpose, description=f"{task.purpose.capitalize()}.")
        parser.set_defaults(command=_answer)
        add_network_argument(parser)
        parser.add_argument("--json", action="store_true", help="print the result alone, as JSON")
        parser.add_argument(
            "--save", metavar="OUT", help="also write the network with its settings and this plan"
        )
        add_setting_flags(parser, task)


def solved(network: Network) -> Result:
    """Solves the network with a progress line. Ctrl+C stops it with the best result so far."""
    with first_interrupt_stops() as stop, progress_line() as say, advising_on_short_supply(network):
        result: Result = answer(network, say, should_stop=stop.is_set)
    return result


def plan_or_solved(in_file: Network, asked: Network) -> Result:
    """Returns the file's plan if it still answers what the flags ask, and otherwise solves."""
    plan, asks_the_same = asked.plan, question(asked.settings) == question(in_file.settings)
    if plan and plan.task == asked.settings.task and asks_the_same and not plan_fault(asked, plan):
        return restore(asked)
    return solved(asked)


def _answer(options: Namespace) -> None:
    if options.save and Path(options.save).suffix.lower() != ".json":
        raise InputError(f"{options.save}: only a .json file can hold a plan")
    network = with_flags(read_network(options), options)
    result = solved(network)
    try:
        if options.save:  # first, since whoever reads the output may not wait for its end
            write_network(keep(network, result), options.save)
    finally:
        _print(network, replace(result, growth=growth_of(options)), options.json)


def _print(network: Network, result: Result, as_json: bool) -> None:
    if as_json:
        print_json(result_json.write(result))
    else:
        print(printable(full_report(network, result)))
