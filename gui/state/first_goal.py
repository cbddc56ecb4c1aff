"""Chooses the goal with which a network opens, if its file does not name one."""

from dataclasses import replace

from core.model.fingerprint import kept_result
from core.model.network import Network
from core.model.settings import DEFAULTS, changed


def with_a_goal(network: Network, is_imported: bool) -> Network:
    """Sets the goal to least cost where that is what the network is about.

    It is if there are costs beyond transport, or if an import has costs but no capacities to take
    a peak of. A kept result stays with the goal that it answers.
    """
    if network.settings.objective != DEFAULTS.objective or kept_result(network):
        return network
    is_limited = any(item.capacity for item in network.items)
    if network.has_site_costs or (is_imported and network.has_costs and not is_limited):
        return replace(network, settings=changed(network.settings, objective="cost"))
    return network
