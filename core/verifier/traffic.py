"""Follows paths through a network and adds up what they carry."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from core.model.amounts import Amount, full_text
from core.model.errors import VerificationError
from core.model.items import Arc, Node, NodeId, Terminal, upgrade_cost_of
from core.model.network import Network
from core.model.results import Path


def require_equal(what: str, reported: Amount, actual: Amount) -> None:
    if reported != actual:
        raise VerificationError(
            f"{what} is reported as {full_text(reported)} but is {full_text(actual)}"
        )


def arc_text(network: Network, position: int) -> str:
    return f"arc {position} ({network.arc_name(position)})"


class Traffic:
    """Amounts on arcs, held as whole multiples of 1/`unit` because ints add up quickly."""

    def __init__(
        self, network: Network, paths: Sequence[Path], flow: Mapping[int, Amount] | None = None
    ) -> None:
        """Adds up valid paths, or else a `flow` that is given by arc."""
        self.network, self._paths = network, paths
        carried = [(path.amount, path.arcs) for path in paths]
        carried += [(amount, (arc,)) for arc, amount in (flow or {}).items()]
        self.unit = math.lcm(*{amount.denominator for amount, _ in carried})
        self.whole: dict[int, int] = defaultdict(int)
        for amount, arcs in carried:
            whole = amount.numerator * (self.unit // amount.denominator)
            for arc in arcs:
                self.whole[arc] += whole
        self.whole = dict(self.whole)
        for arc in self.whole:
            if network.arcs[arc].capacity == 0:
                raise VerificationError(f"{arc_text(network, arc)} is closed but is used")
        for node in network.limited_nodes:
            if node.capacity == 0 and self.through(node.id):
                raise VerificationError(f"{node.name} is closed but is used")

    @classmethod
    def of_paths(cls, network: Network, paths: Sequence[Path], per_pair: int = 1) -> "Traffic":
        """Checks that the paths are valid and at most `per_pair` to a pair, and adds them up."""
        for number, path in enumerate(paths):
            if fault := path_fault(network, path):
                raise VerificationError(f"path {number} ({path.source} to {path.sink}) {fault}")
        require_few_paths(paths, per_pair)
        return cls(network, paths)

    def on(self, arc: int) -> Fraction:
        return Fraction(self.whole.get(arc, 0), self.unit)

    @cached_property
    def net_inflows(self) -> dict[NodeId, Fraction]:
        """Each node's inflow minus its outflow, of all commodities, where that is not zero."""
        net: dict[NodeId, int] = defaultdict(int)
        for position, whole in self.whole.items():
            arc = self.network.arcs[position]
            net[arc.target] += whole
            net[arc.source] -= whole
        return {node: Fraction(whole, self.unit) for node, whole in net.items() if whole}

    @cached_property
    def received(self) -> dict[Terminal, Amount]:
        """What the paths bring to each sink, and the negative of what each source ships."""
        net: dict[Terminal, Amount] = defaultdict(int)
        for path in self._paths:
            net[path.sink, path.commodity] += path.amount
            net[path.source, path.commodity] -= path.amount
        return dict(net)

    @cached_property
    def _through(self) -> dict[NodeId, int]:
        """The load of each node: what enters or starts there, and at least what leaves it."""
        entering: dict[NodeId, int] = defaultdict(int)
        leaving: dict[NodeId, int] = defaultdict(int)
        for position, whole in self.whole.items():
            entering[self.network.arcs[position].target] += whole
            leaving[self.network.arcs[position].source] += whole
        for path in self._paths:
            entering[path.source] += int(path.amount * self.unit)
        return {n.id: max(entering[n.id], leaving[n.id]) for n in self.network.loaded_nodes}

    def through(self, loaded_node: NodeId) -> Fraction:
        return Fraction(self._through[loaded_node], self.unit)

    def _limited(self) -> Iterator[tuple[int, Amount]]:
        return ((whole, c) for item, whole in self._items() if (c := item.capacity))

    def _items(self) -> Iterator[tuple[Arc | Node, int]]:
        arcs = self.network.arcs
        yield from ((arcs[arc], whole) for arc, whole in self.whole.items())
        yield from ((node, self._through[node.id]) for node in self.network.limited_nodes)

    def upgrade(self) -> Fraction:
        limited = (
            (item, whole - c * self.unit) for item, whole in self._items() if (c := item.capacity)
        )
        return Fraction(sum(upgrade_cost_of(item) * x for item, x in limited if x > 0), self.unit)

    def congestion(self) -> Fraction:
        fullest: dict[Amount, int] = {}
        for whole, capacity in self._limited():
            fullest[capacity] = max(whole, fullest.get(capacity, 0))
        shares = (Fraction(whole, self.unit) / capacity for capacity, whole in fullest.items())
        return max(shares, default=Fraction(0))

    def violation(self) -> Fraction:
        excess = max((whole - c * self.unit for whole, c in self._limited()), default=0)
        return Fraction(max(excess, 0), self.unit)

    def transport_cost(self) -> Fraction:
        arcs = self.network.arcs
        plain = Fraction(
            sum(arcs[arc].cost * whole for arc, whole in self.whole.items()), self.unit
        )
        of_products = (path for path in self._paths if path.product is not None)
        return plain + sum(
            path.amount * (arcs[arc].cost_for(path.product) - arcs[arc].cost)
            for path in of_products
            for arc in path.arcs
        )

    def most_above(self, other: "Traffic") -> tuple[Fraction, int]:
        """The largest amount by which an arc carries more here than in `other`, and that arc."""
        gaps = (
            (whole * other.unit - other.whole.get(arc, 0) * self.unit, arc)
            for arc, whole in self.whole.items()
        )
        gap, arc = max(gaps, default=(0, 0))
        return Fraction(max(gap, 0), self.unit * other.unit), arc


def require_few_paths(paths: Sequence[Path], per_pair: int) -> None:
    """Checks the number of paths of each pair. An order has one, whatever the others may have."""
    for (source, sink, commodity), count in Counter(path.pair for path in paths).items():
        if count > (most := 1 if isinstance(commodity, int) else per_pair):
            raise VerificationError(f"{source} to {sink} has {count} paths, not {most}")


def require_balances(
    network: Network,
    received: Mapping[Terminal, Amount],
    surplus: bool,
    what: str,
    terminals: Iterable[Terminal] | None = None,
) -> None:
    """Checks that all terminals, or these, get their demand. With `surplus`, supply may be kept."""
    balances = network.balances
    for terminal in {**balances, **received} if terminals is None else terminals:
        net, demand = received.get(terminal, 0), balances.get(terminal, 0)
        is_short = 0 <= net < demand and network.may_go_short(terminal)
        if net != demand and not is_short and not (surplus and demand < net <= 0):
            verb, sign = ("ships", -1) if demand < 0 else ("receives", 1)
            raise VerificationError(
                f"in {what}, {network.terminal_name(*terminal)} {verb} {full_text(sign * net)}, "
                f"not {full_text(sign * demand)}"
            )


def path_fault(network: Network, path: Path) -> str | None:
    """Says why this is no simple source-sink path with a positive amount, or returns None."""
    if path.amount <= 0:
        return f"carries {full_text(path.amount)}"
    if path.product is not None and path.order is not None:
        return "has both a product and an order"
    if network.balances.get((path.source, path.commodity), 0) >= 0:
        return "does not start at a source" if path.order is None else "is not its order's"
    if network.balances.get((path.sink, path.commodity), 0) <= 0:
        return "does not end at a sink" if path.order is None else "is not its order's"
    arcs, here = network.arcs, path.source
    visited = {here}
    for position in path.arcs:
        if not 0 <= position < len(arcs):
            return f"uses arc {position}, which does not exist"
        if arcs[position].source != here:
            return f"is broken at {arc_text(network, position)}"
        here = arcs[position].target
        if here in visited:
            return f"visits {here} twice"
        visited.add(here)
    return None if here == path.sink else f"ends at {here}"
