"""Forces the selected sites open or closed, as a what-if."""

from core.model.wording import listed
from gui.state.notices import Notice
from gui.state.what_if import WhatIf
from gui.state.workspace import Workspace


def selected_sites(workspace: Workspace) -> frozenset[int]:
    nodes = workspace.document.nodes
    chosen = ((slot, nodes[slot]) for slot in workspace.selection.nodes if slot < len(nodes))
    return frozenset(slot for slot, node in chosen if node and node.fixed_cost is not None)


def force(workspace: Workspace, is_open: bool) -> None:
    """Solves with the selected sites forced, or else says why they cannot be."""
    solving, sites = workspace.solving, selected_sites(workspace)
    what_if = (solving.what_if or WhatIf()).forcing(sites, is_open)
    if obstacle := _obstacle(workspace, what_if):
        workspace.notified.emit(Notice(obstacle, expires=True))
        return
    workspace.selection.clear()
    solving.try_out(what_if)


def _obstacle(workspace: Workspace, what_if: WhatIf) -> str:
    document, opened = workspace.document, sorted(what_if.open_sites)
    if shut := [document.name(slot) for slot in opened if document.node(slot).capacity == 0]:
        return f"{listed(shut, most=3)} cannot be forced open with a capacity of 0."
    if (most := what_if.most_open(document)) is not None and len(opened) > most:
        names = listed([document.name(slot) for slot in opened], most=3)
        return f"{names} cannot be forced open, since at most {most:,} may be open."
    return ""
