"""Splits a problem into parts of one commodity each, which the paper's algorithms can take.

The orders from one node form one part. An order with a pinned route is in none.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from core.model.errors import UnsplitError
from core.solvers.problem.pair_limits import PairLimits, ScaledPath
from core.solvers.problem.problem import Problem


@dataclass(frozen=True)
class Part:
    """Some `terminals` of the `whole` problem, which may all serve each other."""

    whole: Problem
    terminals: list[int]
    is_orders: bool = False

    @cached_property
    def problem(self) -> Problem:
        """The part alone, on the whole's nodes and arcs.

        Each order ends at a node of its own, behind a further arc, since several may share a sink.
        """
        whole = self.whole
        if not whole.placements:
            return whole
        demand = [0] * (whole.node_count + len(self._ends))
        for terminal, node in self._node_of.items():
            demand[node] += whole.demand[terminal]
        further = len(self._ends)
        return replace(
            whole,
            demand=demand,
            tails=whole.tails + [whole.location[sink] for sink in self._ends],
            heads=whole.heads + [self._node_of[sink] for sink in self._ends],
            capacity=whole.capacity + [None] * further,
            cost=whole.costs_for(self.terminals[0]) + [0] * further,
            pairs=self._pairs(),
            nodes=[*whole.nodes[: whole.node_count], *(whole.nodes[t] for t in self._ends)],
            placements=(),
            own_costs={},
            minimum={},
            open_limit=None,
        )

    @cached_property
    def _ends(self) -> list[int]:
        return [t for t in self.terminals if self.is_orders and self.whole.demand[t] > 0]

    @cached_property
    def _node_of(self) -> dict[int, int]:
        nodes = {terminal: self.whole.location[terminal] for terminal in self.terminals}
        return nodes | {sink: node for node, sink in enumerate(self._ends, self.whole.node_count)}

    def _pairs(self) -> PairLimits[int]:
        if self.is_orders:
            return PairLimits()
        pairs, at = self.whole.pairs.for_sinks(self._node_of), self._node_of
        amounts = {(at[s], at[t]): amount for (s, t), amount in pairs.amounts.items() if s in at}
        routes = {(at[s], at[t]): route for (s, t), route in pairs.routes.items() if s in at}
        short = [at[source] for source in pairs.shortfall_sources if source in at]
        return replace(pairs, amounts=amounts, routes=routes, orders=(), shortfall_sources=short)

    def lifted(self, paths: list[ScaledPath]) -> list[ScaledPath]:
        """Translates paths of the part into paths of the whole."""
        whole = self.whole
        if not whole.placements:
            return paths
        at = {node: terminal for terminal, node in self._node_of.items()}
        if not self.is_orders:
            return [ScaledPath(at[s], at[t], amount, arcs) for s, t, amount, arcs in paths]
        return [
            ScaledPath(whole.sources_of(at[t])[0], at[t], amount, arcs[:-1])
            for _, t, amount, arcs in paths
        ]

    def own(self, paths: Iterable[ScaledPath]) -> list[ScaledPath]:
        """Picks the whole's paths that belong to a product's part, and translates them."""
        if not self.whole.placements:
            return list(paths)
        at = self._node_of
        return [ScaledPath(at[s], at[t], amount, arcs) for s, t, amount, arcs in paths if t in at]

    @property
    def name(self) -> str:
        """What to call the part among others."""
        whole, first = self.whole, self.terminals[0]
        if self.is_orders:
            return f"The orders from {whole.nodes[first].name}"
        product = whole.commodity[first]
        return "The product with no name" if product is None else f"Product {product}"

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Puts the part's name before the message of an error, if there are other parts."""
        try:
            yield
        except UnsplitError as error:
            if self.whole.placements:
                error.args = (f"{self.name}: {error}",)
            raise


def parts_of(problem: Problem) -> list[Part]:
    """Returns the products' parts, and then those of the orders. One commodity is one part."""
    if not problem.placements:
        return [Part(problem, problem.sources + problem.sinks)]
    products: dict[object, list[int]] = defaultdict(list)
    origins: dict[int, list[int]] = defaultdict(list)
    for terminal in (*problem.sources, *problem.sinks):
        if terminal not in problem.pairs.orders:
            products[problem.commodity[terminal]].append(terminal)
    for source, sink in order_pairs(problem):
        if (source, sink) not in problem.pairs.routes:
            origins[problem.location[source]] += source, sink
    of_products = [Part(problem, terminals) for terminals in products.values()]
    return of_products + [Part(problem, terminals, True) for terminals in origins.values()]


def order_pairs(problem: Problem) -> Iterator[tuple[int, int]]:
    """Yields the source and the sink of each order that is to be served."""
    sinks = (sink for sink in problem.pairs.orders if problem.demand[sink] > 0)
    return ((source, sink) for sink in sinks for source in problem.sources_of(sink))


def pinned_orders(problem: Problem) -> list[ScaledPath]:
    """Returns the paths of the orders whose routes are pinned."""
    return [
        ScaledPath(source, sink, problem.demand[sink], arcs)
        for (source, sink), arcs in problem.pairs.routes.items()
        if sink in problem.pairs.orders and problem.demand[source] < 0 < problem.demand[sink]
    ]
