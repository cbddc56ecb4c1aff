"""The commands that pin a path, for every menu that has them."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtWidgets import QMenu

from gui.state import pins
from gui.state.document import Edit
from gui.state.snapshot import Pair
from gui.state.workspace import Workspace


def add_path_actions(menu: QMenu, workspace: Workspace, pairs: Collection[Pair]) -> None:
    document, traffic = workspace.document, workspace.view.traffic
    is_current = workspace.solving.current is not None and not workspace.solving.what_if
    shown = [pair for pair in pairs if traffic and is_current and pair in traffic.paths_of]

    def add(text: str, tip: str, run: Callable[[], object], enabled: bool = True) -> None:
        action = menu.addAction(text)
        action.setStatusTip(tip)
        action.setEnabled(bool(shown) and enabled)
        action.triggered.connect(lambda: run())

    def commit(make: Callable[..., Edit], *given: object) -> Callable[[], None]:
        return lambda: document.commit(make(document, *given, shown))

    # An order has its amount already, so only its route can be pinned.
    are_pairs = all(pair.order is None for pair in shown)
    keep = commit(pins.keep_paths, traffic)
    add("Keep This Path", "This pair carries just this, this way", keep, are_pairs)
    add(
        "Keep This Route",
        f"{'Whatever this pair carries, if anything,' if are_pairs else 'It always'} goes this way",
        commit(pins.keep_routes, traffic),
    )
    add(
        "Keep This Amount",
        "This pair carries just this much",
        commit(pins.keep_amounts, traffic),
        are_pairs,
    )
    add("Bar This Pair", "This source does not serve this sink", commit(pins.bar), are_pairs)
    pick = partial(workspace.route_requested.emit, shown[0] if shown else None)
    add("Pick Another Route…", "Click the nodes that it should pass", pick, len(shown) == 1)
    is_pinned = not pins.pins_by_pair(document).keys().isdisjoint(shown)
    is_pinned |= any(pins.is_pinned_order(document, pair) for pair in shown)
    add("Unpin", "Leave this to the solver", commit(pins.unpin), is_pinned)
