"""A directed network with supplies, demands, capacities and costs."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import chain, starmap
from operator import attrgetter
from typing import Any, get_args

from core.model.amounts import Amount, quoted, to_amount
from core.model.errors import InputError
from core.model.imported import Imported
from core.model.items import Arc, Commodity, Node, NodeId, Order, Pin, Terminal
from core.model.plan import Plan
from core.model.settings import DEFAULTS, Settings
from core.model.terms import Rule
from core.model.wording import arrowed

MAX_ORDERS, MAX_PRODUCTS = 500_000, 1000
_ITEMS: dict[str, Any] = {"nodes": Node, "arcs": Arc, "orders": Order}


@dataclass(frozen=True, init=False)
class Network:
    """An immutable network. Results name an arc by its position in `arcs`.

    With `surplus`, supplies are upper limits. `attributes` and `file_attributes` keep the unknown
    entries of a file's "graph" object and of its top level. `settings` say how to solve it, and
    `plan` is the result kept with it, from which solving starts. `whole_units`, `single_source`
    and `pins` are rules that no routing may break. `unit` names the amounts' unit.
    `imported` tells where it came from, and `display` how the window draws it. `orders` travel
    beside the nodes' demands, and results name one by its position too.

    Of the nodes that have a fixed cost, at most `max_open` may be used. With `keep_minimums`, each
    minimum is a rule; on an item with a fixed cost it binds only if the item is used. `currency` is
    the sign of costs.
    """

    nodes: tuple[Node, ...]
    arcs: tuple[Arc, ...]
    name: str
    surplus: bool
    attributes: Mapping[str, Any] = field(hash=False)
    file_attributes: Mapping[str, Any] = field(hash=False)
    settings: Settings
    plan: Plan | None
    whole_units: bool
    single_source: bool
    pins: tuple[Pin, ...]
    unit: str
    imported: Imported | None = field(compare=False)
    display: Mapping[str, Any] = field(hash=False)
    orders: tuple[Order, ...]
    max_open: int | None
    keep_minimums: bool
    currency: str

    def __init__(
        self,
        nodes: Iterable[Node] = (),
        arcs: Iterable[Arc] = (),
        name: str = "",
        surplus: bool = False,
        attributes: Mapping[str, Any] | None = None,
        file_attributes: Mapping[str, Any] | None = None,
        *,
        settings: Settings = DEFAULTS,
        plan: Plan | None = None,
        whole_units: bool = False,
        single_source: bool = False,
        pins: Iterable[Pin] = (),
        unit: str = "",
        imported: Imported | None = None,
        display: Mapping[str, Any] | None = None,
        orders: Iterable[Order] = (),
        max_open: int | None = None,
        keep_minimums: bool = False,
        currency: str = "",
    ) -> None:
        put = object.__setattr__
        put(self, "nodes", tuple(nodes))
        put(self, "arcs", tuple(arcs))
        put(self, "name", name)
        put(self, "surplus", surplus)
        put(self, "attributes", attributes or {})
        put(self, "file_attributes", file_attributes or {})
        put(self, "settings", settings)
        put(self, "plan", plan)
        put(self, "whole_units", whole_units)
        put(self, "single_source", single_source)
        put(self, "pins", tuple(pins))
        put(self, "unit", unit)
        put(self, "imported", imported)
        put(self, "display", display or {})
        put(self, "orders", tuple(orders))
        put(self, "max_open", None if max_open is None else _count("max_open", max_open))
        put(self, "keep_minimums", keep_minimums)
        put(self, "currency", currency)
        if len({pin.pair for pin in self.pins}) < len(self.pins):
            raise InputError("a source-sink pair has two pins")
        positions: dict[NodeId, int] = {}
        for position, node in enumerate(self.nodes):
            if positions.setdefault(node.id, position) != position:
                raise InputError(f"two nodes have the id {quoted(node.id)}")
        put(self, "_positions", positions)
        for position, arc in enumerate(self.arcs):
            for end in (arc.source, arc.target):
                if end not in positions:
                    raise InputError(f"arc {position} names {quoted(end)}, which is not a node")
        require_within_limits(len(self.orders), len(self.products))
        for position, order in enumerate(self.orders):
            if fault := self._fault_of(order):
                raise InputError(f"order {position} {fault}")

    def _fault_of(self, order: Order) -> str | None:
        for end in (order.source, order.sink):
            if end not in self.positions:
                return f"names {quoted(end)}, which is not a node"
        return (
            None if order.arcs is None else self.route_fault(order.source, order.sink, order.arcs)
        )

    def route_fault(self, source: NodeId, sink: NodeId, arcs: Iterable[int]) -> str | None:
        """Says why the arcs are not a simple path between two nodes, or else returns None."""
        here, visited = source, {source}
        for position in arcs:
            if not isinstance(position, int) or not 0 <= position < len(self.arcs):
                return "has a route over an arc that is gone"
            arc = self.arcs[position]
            if arc.source != here or arc.target in visited:
                return f"has a route that breaks off at {self.node(here).name}"
            here = arc.target
            visited.add(here)
        return None if here == sink else f"has a route that ends at {self.node(here).name}"

    @property
    def positions(self) -> Mapping[NodeId, int]:
        """Each node's position in `nodes`, by id."""
        positions: dict[NodeId, int] = self.__dict__["_positions"]
        return positions

    def node(self, id: NodeId) -> Node:
        return self.nodes[self.positions[id]]

    def arc_name(self, position: int) -> str:
        arc = self.arcs[position]
        return arrowed(map(self.name_of, (arc.source, arc.target)))

    def name_of(self, id: NodeId) -> str:
        """Returns a node's name for the user, with its id if another node has the same name."""
        node = self.node(id)
        return node.full_name if self._name_counts[node.name] > 1 else node.name

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(node.name for node in self.nodes)

    @property
    def items(self) -> Iterator[Arc | Node]:
        return chain(self.arcs, self.nodes)

    @cached_property
    def arc_counts(self) -> Counter[tuple[NodeId, NodeId]]:
        """The number of arcs from one node to another, by their ids."""
        return Counter((arc.source, arc.target) for arc in self.arcs)

    @cached_property
    def products(self) -> tuple[str, ...]:
        """The names of the products that any node or arc mentions, in order of appearance."""
        of_nodes = chain.from_iterable(map(attrgetter("demands"), self.nodes))
        of_arcs = chain.from_iterable(map(attrgetter("costs"), self.arcs))
        return tuple(dict.fromkeys(chain(of_nodes, of_arcs)))

    @cached_property
    def balances(self) -> Mapping[Terminal, Amount]:
        """The demand of each sink, and the negated supply of each source, of every commodity."""
        amounts: dict[Terminal, Amount] = {(n.id, None): n.demand for n in self.nodes if n.demand}
        for node in self.nodes if self.products else ():
            amounts.update(((node.id, name), x) for name, x in node.demands.items() if x)
        for position, order in enumerate(self.orders):
            if order.amount:
                amounts[order.source, position] = -order.amount
                amounts[order.sink, position] = order.amount
        return amounts

    @cached_property
    def has_commodities(self) -> bool:
        """Whether there is an order or a named product to route."""
        return any(commodity is not None for _, commodity in self.balances)

    def order_name(self, position: int) -> str:
        """Names an order for the user: by its own name, or else by its ends."""
        order = self.orders[position]
        return order.name or arrowed(map(self.name_of, (order.source, order.sink)))

    def terminal_name(self, id: NodeId, commodity: Commodity) -> str:
        """Names a source or a sink for the user, with its product or as its order."""
        if isinstance(commodity, int):
            return f"order {commodity + 1} ({self.order_name(commodity)})"
        name = self.node(id).name
        return name if commodity is None else f"{name} ({commodity})"

    @cached_property
    def total_supply(self) -> Amount:
        """The supply of all products, plus the amounts of all orders."""
        return -sum(amount for amount in self.balances.values() if amount < 0)

    @cached_property
    def total_demand(self) -> Amount:
        """The demand for all products, plus the amounts of all orders."""
        return sum(amount for amount in self.balances.values() if amount > 0)

    @cached_property
    def has_flow(self) -> bool:
        return any(arc.flow is not None for arc in self.arcs)

    @cached_property
    def has_costs(self) -> bool:
        """Whether costs differ, so that the cost is more than a count of steps."""
        return self.has_site_costs or any(
            arc.cost != self.arcs[0].cost or arc.costs for arc in self.arcs
        )

    @cached_property
    def has_site_costs(self) -> bool:
        """Whether there is a cost beyond transport: at a node, a fixed one, or for a shortfall."""
        return self.has_fixed_costs or self.has_shortfall or any(node.cost for node in self.nodes)

    @cached_property
    def has_fixed_costs(self) -> bool:
        return any(item.fixed_cost is not None for item in self.items)

    @cached_property
    def has_shortfall(self) -> bool:
        """Whether some sink may get less than its demand."""
        return any(node.shortfall_cost is not None for node in self.nodes)

    @property
    def has_cuts(self) -> bool:
        """Whether a cut shows the least congestion of a split flow. Otherwise tolls do."""
        return not self.has_commodities and not self.has_shortfall

    @cached_property
    def has_negative_costs(self) -> bool:
        by_product = chain.from_iterable(arc.costs.values() for arc in self.arcs)
        return any(cost.numerator < 0 for cost in chain(by_product, (i.cost for i in self.items)))

    @cached_property
    def loaded_nodes(self) -> tuple[Node, ...]:
        """The nodes whose load matters: those with a capacity, a cost or a minimum."""
        return tuple(
            node
            for node in self.nodes
            if node.cost or node.minimum or (node.capacity, node.fixed_cost) != (None, None)
        )

    @cached_property
    def sites(self) -> tuple[Node, ...]:
        """The nodes that have a fixed cost, and so may be open or closed."""
        return tuple(node for node in self.nodes if node.fixed_cost is not None)

    @cached_property
    def entered_nodes(self) -> frozenset[NodeId]:
        """The nodes that some arc leads to."""
        return frozenset(arc.target for arc in self.arcs)

    @cached_property
    def supply_at(self) -> Mapping[NodeId, Amount]:
        """What may start at each node, of all products and orders together."""
        supplies: dict[NodeId, Amount] = defaultdict(int)
        for (id, _), amount in self.balances.items():
            supplies[id] += max(-amount, 0)
        return dict(supplies)

    def may_go_short(self, sink: Terminal) -> bool:
        """Tells whether a sink may get less than its demand. An order never does."""
        return not isinstance(sink[1], int) and self.node(sink[0]).shortfall_cost is not None

    @cached_property
    def limited_nodes(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.capacity is not None)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.imported.assumptions if self.imported else ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The names of the rules that are in force for this network."""
        is_set = {"max_open": self.max_open is not None}
        return tuple(rule for rule in get_args(Rule) if is_set.get(rule, getattr(self, rule)))

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain rows cross to a worker process several times faster than objects do.
        rows = {
            name: list(map(attrgetter(*kind.__slots__), getattr(self, name)))
            for name, kind in _ITEMS.items()
        }
        rest = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in _ITEMS}
        return _from_rows, (rows, rest)


def _from_rows(rows: dict[str, list[Any]], rest: dict[str, Any]) -> Network:
    items: dict[str, Any] = {name: starmap(kind, rows[name]) for name, kind in _ITEMS.items()}
    return Network(**items, **rest)


def _count(name: str, value: object) -> int:
    with contextlib.suppress(InputError):
        if (amount := to_amount(value)) >= 0 and amount.denominator == 1:
            return int(amount)
    raise InputError(f"{name}: {quoted(value)} is not a whole number of 0 or more")


def require_within_limits(orders: int = 0, products: int = 0) -> None:
    """Raises `InputError` if a network may not have so many orders or products."""
    for count, most, what in ((orders, MAX_ORDERS, "orders"), (products, MAX_PRODUCTS, "products")):
        if count > most:
            raise InputError(f"there are {count:,} {what}, and a network may have {most:,}")
