"""Checks the rules that no result may break, and the minimums that it must report."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.amounts import Amount, full_text
from core.model.errors import VerificationError
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import Path, Result, parts_of
from core.model.terms import PAPERS_METHODS, Rule
from core.verifier.traffic import Traffic


def require_rules_of(network: Network, result: Result) -> None:
    """Checks that a result keeps the rules, and reports the right arcs as below their minimum."""
    if result.ignored and result.method not in PAPERS_METHODS:
        raise VerificationError(f"the method {result.method} may not ignore a rule")
    paths = [path for part in parts_of(result) for path in part]
    require_rules(network, paths, result.ignored)
    if result.below_minimum != below_minimum(network, paths):
        raise VerificationError("the arcs below their minimum are not those reported")


def below_minimum(network: Network, paths: Sequence[Path]) -> tuple[int, ...]:
    """Returns the positions of the arcs whose load is below their minimum."""
    minimums = {position: arc.minimum for position, arc in enumerate(network.arcs) if arc.minimum}
    traffic = Traffic(network, [(path.amount, path.arcs) for path in paths if minimums])
    return tuple(arc for arc, minimum in minimums.items() if traffic.on(arc) < minimum)


def require_rules(network: Network, paths: Sequence[Path], ignored: Sequence[Rule] = ()) -> None:
    """Raises `VerificationError` if the paths break a rule that is not `ignored`.

    The paths must be valid in the network. A pinned amount binds only a sink that they serve.
    """
    rules = set(network.rules).difference(ignored)
    pins = {(pin.source, pin.sink): pin for pin in network.pins if "pins" in rules}
    carried: dict[tuple[NodeId, NodeId], Amount] = defaultdict(int)
    supplier: dict[NodeId, NodeId] = {}
    for path in paths if rules else ():
        pair, sink = (path.source, path.sink), network.node(path.sink).name
        name = f"{network.node(path.source).name} to {sink}"
        carried[pair] += path.amount
        if "whole_units" in rules and path.amount.denominator > 1:
            raise VerificationError(f"{name} carries {full_text(path.amount)}, which is not whole")
        if supplier.setdefault(path.sink, path.source) != path.source and "single_source" in rules:
            raise VerificationError(f"{sink} is served by two sources")
        if pair in pins and pins[pair].arcs not in (None, path.arcs):
            raise VerificationError(f"{name} leaves its pinned route")
    for pair, pin in pins.items():
        if pin.amount is not None and pin.sink in supplier and carried[pair] != pin.amount:
            raise VerificationError(
                f"{pin.source} to {pin.sink} carries {full_text(carried[pair])}, "
                f"not its pinned {full_text(pin.amount)}"
            )
