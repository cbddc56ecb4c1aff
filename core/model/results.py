"""The results that the solvers return. Every amount in them is exact."""

from dataclasses import dataclass, fields
from typing import ClassVar

from core.model.amounts import Amount
from core.model.items import Commodity, NodeId
from core.model.terms import Change, Fit, Goal, Objective, Origin, Proof, Rule, Side


@dataclass(frozen=True, slots=True)
class Path:
    """A route from `source` to `sink` with its `amount`. `arcs` are positions in the network.

    It may carry a `product`, or the `order` at that position in the network's orders.
    """

    source: NodeId
    sink: NodeId
    amount: Amount
    arcs: tuple[int, ...]
    product: str | None = None
    order: int | None = None

    def __repr__(self) -> str:
        shown = (f.name for f in fields(self) if getattr(self, f.name) is not None)
        return f"Path({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def commodity(self) -> Commodity:
        return self.product if self.order is None else self.order

    @property
    def pair(self) -> tuple[NodeId, NodeId, Commodity]:
        """Its ends and its commodity. Each commodity has its own pairs."""
        return self.source, self.sink, self.commodity


def path_of(
    commodity: Commodity, source: NodeId, sink: NodeId, amount: Amount, arcs: tuple[int, ...]
) -> Path:
    """Makes a path that carries a product, an order or the plain demand."""
    if isinstance(commodity, int):
        return Path(source, sink, amount, arcs, order=commodity)
    return Path(source, sink, amount, arcs, product=commodity)


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """A cut that limits the flow into a set of nodes.

    `nodes` need `demand` more than they supply. That must enter over `arcs` or through
    `limited_nodes`, which together have this `capacity`. The demand of a limited node counts
    towards `demand`, and its supply does not.
    """

    nodes: tuple[NodeId, ...]
    arcs: tuple[int, ...]
    demand: Amount
    capacity: Amount
    limited_nodes: tuple[NodeId, ...] = ()


@dataclass(frozen=True)
class Price:
    """The dual value of one node or arc in a certificate."""

    item: NodeId  # a node's id, or an arc's position
    price: Amount
    product: str | None = None  # of a node's price, where there are several


@dataclass(frozen=True)
class Share:
    """The part of a fixed cost that one sink bears, for each unit that it sends over the item."""

    sink: NodeId
    commodity: Commodity
    price: Amount
    arc: int | None = None
    node: NodeId | None = None


@dataclass(frozen=True, kw_only=True)
class Tolls:
    """Dual values: prices of the nodes' balances, and tolls on the capacities of arcs and nodes.

    With orders or products, no cut need show the least congestion of a split flow, but these do:
    sending everything the cheapest way costs a multiple of the tolls on all capacity.
    """

    node_prices: tuple[Price, ...] = ()
    arc_tolls: tuple[Price, ...] = ()
    node_tolls: tuple[Price, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Certificate(Tolls):
    """A lower bound on one goal, with what the verifier needs to replay its proof.

    No routing that is as good on the objective's earlier goals has a `goal` below `bound`. The
    verifier recomputes that from the cut or the dual values, unless the proof is "solver".
    """

    goal: Goal
    bound: Amount
    proof: Proof
    cut: Bottleneck | None = None
    terminals: tuple[NodeId, ...] = ()
    shares: tuple[Share, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Costs:
    """A routing's cost by kind: on arcs, at nodes, for what is open, and for what is unmet."""

    transport: Amount
    nodes: Amount = 0
    fixed: Amount = 0
    shortfall: Amount = 0

    @property
    def total(self) -> Amount:
        return self.transport + self.nodes + self.fixed + self.shortfall


@dataclass(frozen=True)
class Unmet:
    """The `amount` that a sink lacks of one product."""

    sink: NodeId
    amount: Amount
    product: str | None = None


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """The figures of a verified routing found without a rule or the plan, or for the least cost."""

    change: Change
    congestion: Amount
    violation: Amount
    cost: Amount


@dataclass(frozen=True, kw_only=True)
class Terms:
    """The rules that a result was found under, and by how many percent demand had grown.

    A rule is None where the result does not say, and is then as the network has it.
    """

    whole_units: bool | None = None
    single_source: bool | None = None
    growth: Amount = 0
    keep_minimums: bool | None = None
    max_open: int | None = None


@dataclass(frozen=True, kw_only=True)
class Routing(Terms):
    """The result of the task "solve": paths that serve all demand at once.

    `loads` and `fractional` have one entry per arc. No routing has an `objective` below
    `lower_bound`, and `proof` says how that is known. `fit` is "fits", or says why not:
    "split-flow-overloads", "proved-not-to-fit" or "none-found".

    If the network has a plan, `moved` is the amount that has left its paths. `upgrade` is the cost
    of the capacity that is lacking, and `headroom` is the share by which all paths can grow and
    still fit. `ignored` lists the rules that the paper's methods left out.

    `costs` has the `cost` by kind. `open_nodes` and `open_arcs` are the items with a fixed cost
    that it uses, and `unmet` is what the sinks with a shortfall cost lack. Unless the objective is
    the cost, its bounds hold for the routings that leave no more of each product unmet.

    `bottleneck` proves `fractional_congestion`. With orders, products or shortfall, `tolls` do that
    instead, and it is a lower bound that may lie a little below a split flow's least congestion.
    """

    task: ClassVar[str] = "solve"
    method: Origin
    paths: tuple[Path, ...]
    loads: tuple[Amount, ...]
    fractional: tuple[Amount, ...]
    congestion: Amount
    violation: Amount
    cost: Amount
    fractional_congestion: Amount
    side: Side
    paths_per_pair: int
    optimal: bool
    seconds: float
    objective: Objective = "congestion"
    lower_bound: Amount | None = None
    gap: Amount | None = None
    proof: Proof | None = None
    fit: Fit | None = None
    deviation: Amount | None = None
    surplus: bool = False
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    slack: Amount | None = None
    explanation: str = ""
    moved: Amount | None = None
    upgrade: Amount | None = None
    headroom: Amount | None = None
    certificates: tuple[Certificate, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    costs: Costs | None = None
    open_nodes: tuple[NodeId, ...] = ()
    open_arcs: tuple[int, ...] = ()
    unmet: tuple[Unmet, ...] = ()
    below_minimum: tuple[int, ...] = ()
    ignored: tuple[Rule, ...] = ()
    nodes_below_minimum: tuple[NodeId, ...] = ()


@dataclass(frozen=True)
class Round:
    """The paths of a schedule that are used at the same time, and fit the capacities together."""

    paths: tuple[Path, ...]


@dataclass(frozen=True, kw_only=True)
class Schedule(Terms):
    """The result of the task "rounds": rounds within capacity, with each sink served whole in one.

    No schedule has fewer rounds than `lower_bound`. `guarantee` is the most rounds that the method
    is proved to need, or None if no guarantee applies.
    """

    task: ClassVar[str] = "rounds"
    method: Origin
    rounds: tuple[Round, ...]
    lower_bound: int
    guarantee: int | None
    seconds: float
    optimal: bool = False
    surplus: bool = False
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    explanation: str = ""
    below_minimum: tuple[int, ...] = ()  # over all rounds together
    unmet: tuple[Unmet, ...] = ()
    ignored: tuple[Rule, ...] = ()
    nodes_below_minimum: tuple[NodeId, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PartialRouting(Terms):
    """The result of the task "routable": paths that serve some sinks whole, within capacity.

    They deliver `routed`, and no such paths deliver more than `upper_bound`. `guarantee` is the
    share of all demand that the method is proved to serve, or None if no guarantee applies.
    """

    task: ClassVar[str] = "routable"
    method: Origin
    paths: tuple[Path, ...]
    routed: Amount
    upper_bound: Amount
    guarantee: Amount | None
    seconds: float
    optimal: bool = False
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    explanation: str = ""
    proof: Proof | None = None  # of `optimal`
    below_minimum: tuple[int, ...] = ()
    ignored: tuple[Rule, ...] = ()
    nodes_below_minimum: tuple[NodeId, ...] = ()


Result = Routing | Schedule | PartialRouting


def parts_of(result: Result) -> list[tuple[Path, ...]]:
    """Returns the paths grouped by round. There is always at least one group, possibly empty."""
    if isinstance(result, Schedule):
        return [one.paths for one in result.rounds] or [()]
    return [result.paths]


def value_of(routing: Routing, goal: Goal) -> Amount:
    """Returns the routing's value for a goal, or 0 if it has none, as `moved` without a plan."""
    value: Amount | None = getattr(routing, goal)
    return value or 0
