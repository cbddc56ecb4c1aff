"""Composes the tooltip for the node or arc under the pointer."""

from core.model.amounts import full_text, magnitude, percent_text, ratio
from core.model.items import NodeId
from core.model.pins import pin_fault, pin_name
from gui.canvas.hits import Hit
from gui.state.pins import summary
from gui.state.workspace import Workspace

_MOST_PINS = 6


def tip_lines(workspace: Workspace, hit: Hit, is_off_the_map: bool = False) -> list[str]:
    document = workspace.document
    traffic = None if workspace.solving.out_of_date else workspace.view.traffic
    if hit.node is not None:
        node = document.node(hit.node)
        kind = "Supply" if node.demand < 0 else "Demand"
        balance = f"{kind} {full_text(magnitude(node.demand))}" if node.demand else "Transit node"
        lines = [document.name(hit.node), balance]
        if node.capacity is not None:
            lines.append(f"Capacity {full_text(node.capacity)}")
        if traffic and node.capacity and (load := traffic.through.get(hit.node)) is not None:
            lines.append(f"Load {full_text(load)} ({percent_text(ratio(load, node.capacity))})")
        if is_off_the_map:
            lines.append("Its position is made up: it has no longitude and latitude.")
        return lines + _pin_lines(workspace, node.id)
    if hit.arc is None:
        return []
    arc = document.arc(hit.arc)
    capacity = "unlimited" if arc.capacity is None else full_text(arc.capacity)
    lines = [document.arc_name(hit.arc), f"Capacity {capacity}, cost {full_text(arc.cost)}"]
    if arc.minimum:
        lines.append(f"Minimum {full_text(arc.minimum)}")
    if traffic:
        share = traffic.share(hit.arc)
        used = "" if share is None else f" ({percent_text(share)})"
        lines.append(f"Load {full_text(traffic.load(hit.arc))}{used}")
        for number in traffic.numbers([hit.pair] if hit.pair else []):
            source, sink = (document.name(end) for end in traffic.pairs[number])
            lines.append(f"Path from {source} to {sink}: {full_text(traffic.paths[number].amount)}")
    return lines


def _pin_lines(workspace: Workspace, id: NodeId) -> list[str]:
    if not any(id in (pin.source, pin.sink) for pin in workspace.document.header.pins):
        return []
    network = workspace.document.snapshot().network
    return [
        f"The pin on {pin_name(network, pin)} {pin_fault(network, pin) or f'holds: {summary(pin)}'}"
        for pin in network.pins
        if id in (pin.source, pin.sink)
    ][:_MOST_PINS]
