"""Adds a flag for each setting and switch. A flag that is not given leaves the file's value."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.cli.terminal import tell
from core.formats.files import errors_at
from core.model.amounts import Amount, short_text, to_amount
from core.model.fields import SURPLUS, SWITCHES
from core.model.growth import grown, growth_text
from core.model.network import Network
from core.model.options import ChoiceOption, Option, WholeOption
from core.model.settings import DEFAULTS, OPTIONS
from core.model.tasks import TASKS, Task, task_named
from core.running import configured


def add_setting_flags(parser: ArgumentParser, task: Task) -> None:
    parser.set_defaults(task=task.name)
    add = parser.add_argument_group("settings", "A flag beats the file's own setting.").add_argument
    for name, option in OPTIONS.items():
        if name != "task" and option.applies_to(task):
            text = f"{option.help}; default: {getattr(DEFAULTS, name)}"
            add(_flag(name), help=text, **_value_of(option, task))
    add_switch_flags(add, with_surplus=task.ships_all_supply)


def add_switch_flags(add: Callable[..., object], with_surplus: bool) -> None:
    for switch in SWITCHES:
        if switch is not SURPLUS or with_surplus:
            add(_flag(switch.name), action=BooleanOptionalAction, help=switch.title.lower())
    add("--growth", metavar="PERCENT", help="make demands, supplies and orders so much larger")


def add_flags_of_every_task(parser: ArgumentParser) -> None:
    """Adds `--task` and the setting flags, for a command that works on any task's result."""
    methods = tuple(dict.fromkeys(method for task in TASKS for method in task.methods))
    add_setting_flags(parser, replace(task_named("solve"), methods=methods))
    parser.add_argument("--task", choices=[task.name for task in TASKS], help="default: the file's")
    parser.set_defaults(task=None)


def with_flags(network: Network, options: Namespace) -> Network:
    """Returns the network with the settings, the switches and the growth that the flags give."""
    names = [*OPTIONS, *(switch.name for switch in SWITCHES)]
    network = configured(network, **{name: getattr(options, name, None) for name in names})
    if options.growth is None:
        return network
    percent = growth_of(options)
    with errors_at("--growth"):
        larger = grown(network, percent)
    tell([f"With {growth_text(percent)}: {short_text(larger.total_demand)} in all."])
    return replace(larger, name=f"{network.name or 'Plan'}, with {growth_text(percent)}")


def growth_of(options: Namespace) -> Amount:
    """Returns the percentage given with `--growth`, or 0 without that flag."""
    with errors_at("--growth"):
        return 0 if options.growth is None else to_amount(options.growth.removesuffix("%"))


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _value_of(option: Option, task: Task) -> dict[str, Any]:
    if isinstance(option, ChoiceOption):
        return {"choices": list(option.choices_for(task))}
    if isinstance(option, WholeOption):
        return {"type": int, "metavar": option.metavar}
    return {"type": float, "metavar": "SECONDS"}
