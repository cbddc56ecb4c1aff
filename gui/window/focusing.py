"""The commands that show only some of the paths, or go from one overload to the next."""

from core.model.amounts import percent_text
from gui.state.focus import Focus
from gui.state.limits import Limits, key_of_node, node_of
from gui.state.workspace import Workspace


def selected_focus(workspace: Workspace) -> Focus | None:
    """Returns a focus on the selection, if that is one item of the current result."""
    nodes, arcs, traffic = (
        workspace.selection.nodes,
        workspace.selection.arcs,
        workspace.view.traffic,
    )
    if not traffic or not workspace.solving.current or len(nodes) + len(arcs) != 1:
        return None
    focus = Focus("node", min(nodes)) if nodes else Focus("arc", min(arcs))
    items = traffic.snapshot.nodes if nodes else traffic.snapshot.arcs
    return focus if focus.slot < len(items) else None


def toggle_focus(workspace: Workspace, focus: Focus | None) -> None:
    """Shows only the paths of `focus`, or all paths again if it is already in force."""
    view = workspace.view
    if focus and view.traffic and not focus.paths(view.traffic):
        workspace.noted.emit("No path goes there.")
    else:
        mode = "congestion" if view.mode == "congestion" else "paths"
        view.set(focus=None if view.focus == focus else focus, mode=mode)


def has_overloads(workspace: Workspace) -> bool:
    traffic = workspace.view.traffic
    return bool(traffic and workspace.solving.current and traffic.overload_count)


def go_to_overload(workspace: Workspace, step: int) -> None:
    """Selects the overload `step` places from the selected one, ordered worst first."""
    if not (traffic := workspace.view.traffic):
        return
    limits, selection, document = Limits(traffic), workspace.selection, workspace.document
    keys = [*traffic.worst_first, *map(key_of_node, traffic.overloaded_nodes)]
    keys.sort(key=limits.utilisation, reverse=True)
    selected = selection.arcs.union(map(key_of_node, selection.nodes))
    now = next((place for place, key in enumerate(keys) if key in selected), None)
    place = min(step, 0) % len(keys) if now is None else (now + step) % len(keys)
    key, node = keys[place], node_of(keys[place])
    workspace.show(nodes=[] if node is None else [node], arcs=[key] if node is None else [])
    name = document.arc_name(key) if node is None else document.name(node)
    share = percent_text(limits.share(key) or 0)
    workspace.noted.emit(f"Overload {place + 1} of {len(keys)}: {name}, at {share}")
