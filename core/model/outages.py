"""The results of an outage study. Every amount in them is exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from core.model.amounts import Amount
from core.model.closures import Closure, Failing
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import Bottleneck, Path, Terms, Tolls, Unmet
from core.model.terms import Fit

CaseFit = Fit | Literal["cut-off"]


@dataclass(frozen=True, kw_only=True)
class Case(Closure):
    """One failure, given by its `arcs` and `nodes`, and the plan as repaired for it.

    The repaired routing is the plan's paths without those at the positions `removed`, plus `added`.
    If even a split flow overloads, `bottleneck` is a cut with too little capacity, or None if the
    study's own bottleneck shows that already. With orders or products, `tolls` take its place.

    A "cut-off" case has no routing: either its `sinks` together lack the amount `unserved`, or the
    rules cannot hold. `decided` is false if the time ran out before it was known whether a routing
    fits, or exists.
    """

    fit: CaseFit
    decided: bool = True
    congestion: Amount | None = None
    moved: Amount | None = None
    removed: tuple[int, ...] = ()
    added: tuple[Path, ...] = ()
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    sinks: tuple[NodeId, ...] = ()
    unserved: Amount = 0
    explanation: str = ""
    orders: tuple[int, ...] = ()  # the positions of those that are cut off
    unmet: tuple[Unmet, ...] = ()  # by the repaired routing, at sinks with a shortfall cost

    def routing(self, plan: Sequence[Path]) -> tuple[Path, ...]:
        """Returns the repaired routing, given the paths of the study's plan."""
        removed = set(self.removed)
        return *(path for number, path in enumerate(plan) if number not in removed), *self.added


@dataclass(frozen=True, kw_only=True)
class Outages(Terms):
    """An outage study: a plan, and one case for each failure that was tried.

    `paths` and `congestion` describe the plan with no failure, and `bottleneck` is a cut that has
    too little capacity even then. A study that was stopped has fewer cases than `case_count`.
    """

    task: ClassVar[str] = "outages"
    method: str = "best"
    paths: tuple[Path, ...]
    cases: tuple[Case, ...]
    seconds: float
    of: Failing = "links"
    case_count: int | None = None
    congestion: Amount | None = None
    bottleneck: Bottleneck | None = None
    tolls: Tolls | None = None
    paths_per_pair: int = 1
    surplus: bool = False


def stays_short(network: Network, cut: Bottleneck | None, closure: Closure) -> bool:
    """Tells whether a cut of the intact network still lacks capacity after this failure.

    A failure never adds capacity to a cut, but a closed sink may have been part of its demand.
    """
    lapsed = sum(max(network.node(id).demand, 0) for id in closure.nodes)
    return cut is not None and cut.demand - lapsed > cut.capacity


def harm(case: Case) -> tuple[bool, Amount, Amount, Amount]:
    """Returns a sort key that is larger for a worse case. Cases that fit go by the amount moved."""
    overload = 0 if case.fit == "fits" else case.congestion or 0
    unserved = case.unserved + sum(one.amount for one in case.unmet)
    return case.fit == "cut-off", unserved, overload, case.moved or 0


def worst_first(cases: Sequence[Case]) -> list[Case]:
    return sorted(cases, key=harm, reverse=True)
