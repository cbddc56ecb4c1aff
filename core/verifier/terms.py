"""Compares the rules and the growth that a result was found under with the network's own."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.model.errors import InputError, VerificationError
from core.model.fields import SWITCHES
from core.model.growth import grown, growth_text
from core.model.network import Network
from core.model.outages import Outages
from core.model.results import Result, Routing
from core.model.wording import counted, listed


def as_answered(network: Network, result: Result | Outages) -> Network:
    """The network with the rules and the growth that the result records.

    A result of version 0.2.0 or earlier records none, and goes by the network's own.
    """
    if switched := _other_switches(network, result):
        network = replace(network, **switched)
    try:
        return grown(network, result.growth) if result.growth else network
    except InputError as error:
        raise VerificationError(str(error)) from None


def differences(network: Network, result: Result | Outages) -> Iterator[str]:
    """Says where the result answers another question than the network asks."""
    switched = _other_switches(network, result)
    for switch in (switch for switch in SWITCHES if switch.name in switched):
        here, there = ("on", "off") if switched[switch.name] else ("off", "on")
        yield f"The result was found with “{switch.title}” {here}; the network has it {there}."
    if "max_open" in switched:
        yield f"The result was found with at most {counted(switched['max_open'], 'site')} open."
    if result.growth:
        yield f"The result was found with {growth_text(result.growth)} than the network has."
    allowed = network.settings.paths_per_pair
    if isinstance(result, Routing | Outages) and result.paths_per_pair != allowed:
        own = counted(result.paths_per_pair, "path")
        yield f"The result allows {own} for each pair; the network allows {allowed}."
    if not isinstance(result, Outages) and result.ignored:
        yield f"The result's method leaves out the network's {listed(result.ignored)}."


def _other_switches(network: Network, result: Result | Outages) -> dict[str, Any]:
    recorded = {switch.name: getattr(result, switch.name, None) for switch in SWITCHES}
    recorded["max_open"] = result.max_open
    if isinstance(result, Outages) and not result.surplus:
        del recorded["surplus"]  # another program's study may leave it out
    return {name: on for name, on in recorded.items() if on not in (None, getattr(network, name))}
