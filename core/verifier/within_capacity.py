"""Checks paths that must overload nothing: one round of a schedule, or a partial routing."""

from collections.abc import Sequence

from core.model.amounts import Amount, full_text, magnitude
from core.model.errors import VerificationError
from core.model.items import Terminal
from core.model.network import Network
from core.model.results import Path
from core.verifier.traffic import Traffic, arc_text


def received_at_once(
    network: Network, paths: Sequence[Path], may_go_short: bool = False
) -> dict[Terminal, Amount]:
    """Checks that the paths fit at once and serve whole sinks, and returns what each receives."""
    traffic = Traffic.of_paths(network, paths)
    for arc in traffic.whole if traffic.violation() else ():
        capacity = network.arcs[arc].capacity
        if capacity and traffic.on(arc) > capacity:
            raise VerificationError(
                f"{arc_text(network, arc)} carries {full_text(traffic.on(arc))} "
                f"of {full_text(capacity)}"
            )
    for node in network.limited_nodes:
        if node.capacity and (load := traffic.through(node.id)) > node.capacity:
            raise VerificationError(
                f"{node.name} handles {full_text(load)} of {full_text(node.capacity)}"
            )
    for terminal, amount in traffic.received.items():
        demand = network.balances[terminal]
        is_short = may_go_short and 0 < amount < demand and network.may_go_short(terminal)
        if amount != demand and not is_short and not demand < amount < 0:
            verb = "ships" if amount < 0 else "receives"
            raise VerificationError(
                f"{network.terminal_name(*terminal)} {verb} {full_text(magnitude(amount))}, "
                f"not {full_text(magnitude(demand))}"
            )
    return traffic.received
