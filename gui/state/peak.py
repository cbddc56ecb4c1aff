"""Offers the button that zooms to the fullest arc or node, and back."""

from gui.state.answer import Traffic
from gui.state.notices import Offer
from gui.state.snapshot import Pair
from gui.state.workspace import Workspace


def peak_offer(workspace: Workspace) -> Offer | None:
    """Returns the button that shows the fullest item, or that leads back if it is selected."""
    traffic = workspace.view.traffic
    if not traffic or not (peak := traffic.peak):
        return None
    selection = workspace.selection
    nodes = frozenset(() if peak.node is None else [peak.node])
    arcs = frozenset(() if peak.arc is None else [peak.arc])

    def show() -> None:
        workspace.view.set(focus=None)
        if workspace.view.mode != "congestion":
            workspace.view.set(mode="paths")
        selection.set(nodes, arcs, _pairs_that_load(traffic, nodes, arcs))
        workspace.zoom_requested.emit()

    def go_back() -> None:
        selection.clear()
        workspace.fit_requested.emit()

    if selection.pairs and (selection.nodes, selection.arcs) == (nodes, arcs):
        return Offer("Show everything", go_back, "Back to the whole network")
    which = "worst" if peak.share > 1 else "fullest"
    kind = "node" if nodes else "arc"
    return Offer(f"Show {which} {kind}", show, "Zoom to it, and light the paths that load it")


def _pairs_that_load(traffic: Traffic, nodes: frozenset[int], arcs: frozenset[int]) -> set[Pair]:
    return traffic.pairs_over(traffic.arcs_at(nodes) | arcs)
