"""Checks whether a pin can still hold in its network."""

from core.model.amounts import full_text
from core.model.items import Pin
from core.model.network import Network
from core.model.wording import arrowed


def pin_name(network: Network, pin: Pin) -> str:
    ends = pin.source, pin.sink
    name = arrowed(network.name_of(id) if id in network.positions else str(id) for id in ends)
    return name if pin.product is None else f"{name} ({pin.product})"


def pin_fault(network: Network, pin: Pin) -> str | None:
    """Says why the pair can carry nothing under this pin, or returns None if the pin is sound.

    The text is the rest of a sentence whose subject is the pin.
    """
    of_product = "" if pin.product is None else f" of {pin.product}"
    for id, sign, kind in ((pin.source, -1, "source"), (pin.sink, 1, "sink")):
        if id not in network.positions:
            return f"names {id}, which is not a node"
        size = sign * network.node(id).demand_for(pin.product)
        if size <= 0:
            return f"names {network.node(id).name}, which is not a {kind}{of_product}"
        if pin.amount and pin.amount > size:
            return f"is for {full_text(pin.amount)}, but its {kind} has {full_text(size)}"
    if pin.amount and network.whole_units and pin.amount.denominator > 1:
        return f"is for {full_text(pin.amount)}, which is not a whole unit"
    if pin.arcs is None or pin.amount == 0:
        return None
    return network.route_fault(pin.source, pin.sink, pin.arcs) or closure_on(network, pin.arcs)


def closure_on(network: Network, route: tuple[int, ...]) -> str | None:
    """Names a closed arc or node on a route, as the rest of a sentence, or returns None."""
    for position in route:
        if network.arcs[position].capacity == 0:
            return f"has a route over {network.arc_name(position)}, which is closed"
    for arc in (network.arcs[position] for position in route):
        for node in map(network.node, (arc.source, arc.target)):
            if node.capacity == 0:
                return f"has a route through {node.name}, which is closed"
    return None
