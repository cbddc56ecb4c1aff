"""The rule that a pair carries a pinned amount, or takes a pinned route."""

from collections import defaultdict
from dataclasses import replace

from core.model.amounts import full_text, magnitude
from core.model.errors import NoRoutingError
from core.model.items import Pin, Terminal
from core.model.network import Network
from core.model.pins import pin_fault, pin_name
from core.model.tasks import task_named
from core.model.wording import listed
from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    """Sets the pins. One that cannot hold is an error, unless the task may skip its sink."""
    network, amounts, routes = statement.network, {}, dict(statement.pairs.routes)
    serves_all = task_named(network.settings.task).ships_all_supply
    for pin in network.pins:
        supply, demand = (network.balances.get((id, pin.product), 0) for id in pin.pair[:2])
        fault = pin_fault(network, pin)
        if fault and pin.amount and serves_all:
            ends = [end for end in (pin.source, pin.sink) if end in network.positions]
            raise NoRoutingError(
                f"No routing exists: the pin on {pin_name(network, pin)} {fault}.", ends
            )
        if not supply < 0 < demand:
            continue
        source = statement.terminal(pin.source, pin.product, is_sink=False)
        pair = source, statement.terminal(pin.sink, pin.product, is_sink=True)
        if fault:  # a pair that cannot take its pinned route carries nothing
            amounts[pair] = statement.demand[pair[1]] + 1 if pin.amount else 0
            continue
        if pin.amount is not None:
            amounts[pair] = pin.amount
        if pin.arcs is not None and pin.amount != 0:
            routes[pair] = statement.route_of(pin.source, pin.arcs)
    if serves_all:
        _require_room(network)
    return replace(statement, pairs=replace(statement.pairs, amounts=amounts, routes=routes))


def _require_room(network: Network) -> None:
    """Refuses pins that ask more of a node than it has, or more sources than it may have."""
    at_node: dict[Terminal, list[Pin]] = defaultdict(list)
    for pin in network.pins:
        for end in (pin.source, pin.sink) if pin.amount else ():
            at_node[end, pin.product].append(pin)
    for terminal, pins in at_node.items():
        demand, name = network.balances[terminal], network.terminal_name(*terminal)
        size, total = magnitude(demand), sum(pin.amount or 0 for pin in pins)
        names = listed([pin_name(network, pin) for pin in pins], most=4)
        ends = [end for pin in pins for end in (pin.source, pin.sink)]
        if total > size:
            kind = "demand" if demand > 0 else "supply"
            raise NoRoutingError(
                f"No routing exists: the pins on {names} add up to {full_text(total)}, but the "
                f"{kind} at {name} is {full_text(size)}.",
                ends,
            )
        lacks_some = total < size and not network.may_go_short(terminal)
        if network.single_source and demand > 0 and (len(pins) > 1 or lacks_some):
            raise NoRoutingError(
                f"No routing exists: the rule of one source for each sink clashes with what is "
                f"pinned on {names}, since {name} needs {full_text(size)} from one source.",
                ends,
            )
