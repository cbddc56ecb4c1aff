"""Checks whether a pin can still hold in its network."""

from core.model.amounts import full_text
from core.model.items import Pin
from core.model.network import Network
from core.model.wording import arrowed


def pin_name(network: Network, pin: Pin) -> str:
    ends = pin.source, pin.sink
    return arrowed(network.name_of(id) if id in network.positions else str(id) for id in ends)


def pin_fault(network: Network, pin: Pin) -> str | None:
    """Says why the pair can carry nothing under this pin, or returns None if the pin is sound.

    The text is the rest of a sentence whose subject is the pin.
    """
    for id, sign, kind in ((pin.source, -1, "source"), (pin.sink, 1, "sink")):
        if id not in network.positions:
            return f"names {id}, which is not a node"
        size = sign * network.node(id).demand
        if size <= 0:
            return f"names {network.node(id).name}, which is not a {kind}"
        if pin.amount and pin.amount > size:
            return f"is for {full_text(pin.amount)}, but its {kind} has {full_text(size)}"
    if pin.amount and network.whole_units and pin.amount.denominator > 1:
        return f"is for {full_text(pin.amount)}, which is not a whole unit"
    return None if pin.arcs is None or pin.amount == 0 else _route_fault(network, pin, pin.arcs)


def _route_fault(network: Network, pin: Pin, arcs: tuple[int, ...]) -> str | None:
    """Says why the arcs are not an open, simple path between the pin's ends, or returns None."""
    stops = [pin.source]
    for position in arcs:
        if not 0 <= position < len(network.arcs):
            return "has a route over an arc that is gone"
        arc = network.arcs[position]
        if arc.source != stops[-1] or arc.target in stops:
            return f"has a route that breaks off at {network.node(stops[-1]).name}"
        if arc.capacity == 0:
            return f"has a route over {network.arc_name(position)}, which is closed"
        stops.append(arc.target)
    for node in map(network.node, stops):
        if node.capacity == 0:
            return f"has a route through {node.name}, which is closed"
    return (
        None
        if stops[-1] == pin.sink
        else f"has a route that ends at {network.node(stops[-1]).name}"
    )
