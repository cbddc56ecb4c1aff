"""What the solvers return. Every amount is exact."""

from dataclasses import dataclass
from typing import ClassVar

from core.model.amounts import Amount
from core.model.items import NodeId
from core.model.terms import Change, Fit, Goal, Objective, Origin, Proof, Rule, Side


@dataclass(frozen=True, slots=True)
class Path:
    """`amount` travels from `source` to `sink` along `arcs`, positions in the network's arcs."""

    source: NodeId
    sink: NodeId
    amount: Amount
    arcs: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Bottleneck:
    """A cut: `nodes` need `demand` more than they supply, and it must enter over `arcs`.

    It may also come through `limited_nodes`, whose own demand counts and whose supply does not.
    """

    nodes: tuple[NodeId, ...]
    arcs: tuple[int, ...]
    demand: Amount
    capacity: Amount
    limited_nodes: tuple[NodeId, ...] = ()


@dataclass(frozen=True)
class Price:
    item: NodeId  # a node's id, or an arc's position
    price: Amount


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """No routing that is as good on the objective's earlier goals has a `goal` below `bound`.

    The verifier recomputes that from the cut or the prices, unless the proof is "solver".
    """

    goal: Goal
    bound: Amount
    proof: Proof
    cut: Bottleneck | None = None
    terminals: tuple[NodeId, ...] = ()
    node_prices: tuple[Price, ...] = ()
    arc_tolls: tuple[Price, ...] = ()
    node_tolls: tuple[Price, ...] = ()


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


@dataclass(frozen=True, kw_only=True)
class Routing(Terms):
    """All demand, routed at once. `loads` and `fractional` have one entry per arc.

    No routing has an `objective` below `lower_bound`; `proof` says how that is known. `fit` is
    "fits", or why not: "split-flow-overloads", "proved-not-to-fit" or "none-found". Where
    the network has a plan, `moved` is the amount that has left its paths. `upgrade` is the price of
    the capacity that is lacking, and `headroom` the share by which all paths can grow and still
    fit. `ignored` lists the rules that the paper's methods left out.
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
    slack: Amount | None = None
    explanation: str = ""
    moved: Amount | None = None
    upgrade: Amount | None = None
    headroom: Amount | None = None
    certificates: tuple[Certificate, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    below_minimum: tuple[int, ...] = ()
    ignored: tuple[Rule, ...] = ()


@dataclass(frozen=True)
class Round:
    paths: tuple[Path, ...]


@dataclass(frozen=True, kw_only=True)
class Schedule(Terms):
    """Rounds within capacity, each sink whole in one. `guarantee` is the proved most rounds."""

    task: ClassVar[str] = "rounds"
    method: Origin
    rounds: tuple[Round, ...]
    lower_bound: int
    guarantee: int | None
    seconds: float
    optimal: bool = False
    surplus: bool = False
    bottleneck: Bottleneck | None = None
    explanation: str = ""
    below_minimum: tuple[int, ...] = ()  # over all rounds together
    ignored: tuple[Rule, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PartialRouting(Terms):
    """Whole sinks served at once within capacity. `guarantee` is the proved least share."""

    task: ClassVar[str] = "routable"
    method: Origin
    paths: tuple[Path, ...]
    routed: Amount
    upper_bound: Amount
    guarantee: Amount | None
    seconds: float
    optimal: bool = False
    bottleneck: Bottleneck | None = None
    explanation: str = ""
    proof: Proof | None = None  # of `optimal`
    below_minimum: tuple[int, ...] = ()
    ignored: tuple[Rule, ...] = ()


Result = Routing | Schedule | PartialRouting


def parts_of(result: Result) -> list[tuple[Path, ...]]:
    """The paths of each round, or all at once. There is always a part, if only an empty one."""
    if isinstance(result, Schedule):
        return [one.paths for one in result.rounds] or [()]
    return [result.paths]


def value_of(routing: Routing, goal: Goal) -> Amount:
    """A figure that the routing lacks, as `moved` without a plan, is 0."""
    value: Amount | None = getattr(routing, goal)
    return value or 0
