"""The file's `graph.settings`."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.formats.reading.records import Row, merge
from core.model.amounts import quoted
from core.model.errors import InputError
from core.model.fields import SWITCHES
from core.model.network import Network
from core.model.settings import DEFAULTS, OPTIONS, Settings, changed
from core.model.tasks import task_named


def settings_entry(settings: Settings) -> Row:
    """The settings to save: the task, its options, and any other option not at its default."""
    task = task_named(settings.task)
    return {
        name: getattr(settings, name)
        for name, option in OPTIONS.items()
        if option.applies_to(task) or getattr(settings, name) != getattr(DEFAULTS, name)
    }


def with_settings(network: Network, entry: Any, version: int, notes: list[str]) -> Network:
    """Returns the network with the settings that the file's entry gives.

    A setting that cannot be used gets a note, and stays in the network as an attribute.
    """
    if not isinstance(entry, dict):
        notes.append("The settings are damaged, so the defaults apply: they are not an object.")
        return replace(network, attributes=merge(dict(network.attributes), {"settings": entry}))
    switches = {switch.name for switch in SWITCHES if switch.since <= version}
    changes: Row = {}
    settings, unused = network.settings, {}
    # The task comes first, since it decides which methods there are.
    for name, value in sorted(entry.items(), key=lambda item: item[0] != "task"):
        try:
            if name in switches and isinstance(value, bool):
                changes[name] = value or getattr(network, name)
            elif name in OPTIONS:
                plain = float(value) if isinstance(value, Decimal) else value
                settings = changed(settings, **{name: plain})
            else:
                raise InputError(f"{quoted(name)}: {quoted(value)} is not a setting")
        except InputError as error:
            notes.append(f"A setting is left at its default. In graph.settings, {error}.")
            unused[name] = value
    if unused:
        changes["attributes"] = merge(dict(network.attributes), {"settings": unused})
    return replace(network, settings=settings, **changes)
