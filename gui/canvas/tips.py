"""The tooltip for what is under the pointer."""

from core.model.amounts import exact_text, magnitude, percent_text
from gui.canvas.hits import Hit
from gui.state.workspace import Workspace


def tip_lines(workspace: Workspace, hit: Hit) -> list[str]:
    document = workspace.document
    traffic = None if workspace.solving.out_of_date else workspace.view.traffic
    if hit.node is not None:
        node = document.node(hit.node)
        kind = "Supply" if node.demand < 0 else "Demand"
        return [
            node.name,
            f"{kind} {exact_text(magnitude(node.demand))}" if node.demand else "Transit node",
        ]
    if hit.arc is None:
        return []
    arc = document.arc(hit.arc)
    capacity = "unlimited" if arc.capacity is None else exact_text(arc.capacity)
    lines = [document.arc_name(hit.arc), f"Capacity {capacity}, cost {exact_text(arc.cost)}"]
    if traffic:
        share = traffic.share(hit.arc)
        used = "" if share is None else f" ({percent_text(share)})"
        lines.append(f"Load {exact_text(traffic.load(hit.arc))}{used}")
        for number in traffic.numbers([hit.pair] if hit.pair else []):
            source, sink = (document.node(end).name for end in traffic.pairs[number])
            lines.append(
                f"Path from {source} to {sink}: {exact_text(traffic.paths[number].amount)}"
            )
    return lines
