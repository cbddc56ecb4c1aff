"""Checks the rules that no result may break, and the minimums that it must report."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, full_text
from core.model.errors import VerificationError
from core.model.items import NodeId, Terminal
from core.model.network import Network
from core.model.results import Path, Result, parts_of
from core.model.terms import DESIGN_RULES, PAPERS_METHODS, Rule
from core.verifier.design import below_minimum, require_design_rules


def require_rules_of(network: Network, result: Result) -> None:
    """Checks that a result keeps the rules, and reports the right items as below their minimum."""
    excused = DESIGN_RULES if result.task != "solve" else ()
    if set(result.ignored).difference(excused) and result.method not in PAPERS_METHODS:
        raise VerificationError(f"the method {result.method} may not ignore a rule")
    paths = [path for part in parts_of(result) for path in part]
    require_rules(network, paths, result.ignored)
    require_design_rules(network, paths, result.ignored)
    if (result.below_minimum, result.nodes_below_minimum) != below_minimum(network, paths):
        raise VerificationError("the items below their minimum are not those reported")


def require_rules(network: Network, paths: Sequence[Path], ignored: Sequence[Rule] = ()) -> None:
    """Raises `VerificationError` if the paths break a rule that is not `ignored`.

    The paths must be valid in the network. A pinned amount binds only a sink that they serve.
    """
    rules = set(network.rules).difference(ignored)
    _require_order_routes(network, paths)
    if "whole_units" in rules:
        _require_whole_units(network, paths)
    if "single_source" in rules:
        _require_single_sources(network, paths)
    if "pins" in rules:
        _require_pins(network, paths)


def _name(network: Network, path: Path) -> str:
    return f"{network.node(path.source).name} to {network.terminal_name(path.sink, path.product)}"


def _require_order_routes(network: Network, paths: Sequence[Path]) -> None:
    for path in paths if network.orders else ():
        if path.order is not None and network.orders[path.order].arcs not in (None, path.arcs):
            name = network.terminal_name(path.sink, path.order)
            raise VerificationError(f"{name} leaves its pinned route")


def _require_whole_units(network: Network, paths: Sequence[Path]) -> None:
    for path in paths:
        if path.amount.denominator > 1:
            amount = full_text(path.amount)
            raise VerificationError(f"{_name(network, path)} carries {amount}, which is not whole")


def _require_single_sources(network: Network, paths: Sequence[Path]) -> None:
    supplier: dict[Terminal, NodeId] = {}
    for path in paths:
        if supplier.setdefault(sink := (path.sink, path.commodity), path.source) != path.source:
            raise VerificationError(f"{network.terminal_name(*sink)} is served by two sources")


def _require_pins(network: Network, paths: Sequence[Path]) -> None:
    pins = {pin.pair: pin for pin in network.pins}
    carried: dict[object, Amount] = defaultdict(int)
    for path in paths:
        carried[path.pair] += path.amount
        if path.pair in pins and pins[path.pair].arcs not in (None, path.arcs):
            raise VerificationError(f"{_name(network, path)} leaves its pinned route")
    served = {(path.sink, path.commodity) for path in paths}
    for pair, pin in pins.items():
        if pin.amount not in (None, carried[pair]) and (pin.sink, pin.product) in served:
            raise VerificationError(
                f"{pin.source} to {pin.sink} carries {full_text(carried[pair])}, "
                f"not its pinned {full_text(pin.amount or 0)}"
            )
