"""What a study of outages returns. Every amount is exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from core.model.amounts import Amount
from core.model.closures import Closure, Failing
from core.model.items import NodeId
from core.model.network import Network
from core.model.results import Bottleneck, Path, Terms
from core.model.terms import Fit

CaseFit = Fit | Literal["cut-off"]


@dataclass(frozen=True, kw_only=True)
class Case(Closure):
    """The plan with these `arcs` and `nodes` closed.

    Its routing is the plan's paths without those at the positions `removed`, and with `added`.
    Where split flow overloads too, `bottleneck` is the cut that is short, or None if the study's
    own cut is. A case that is "cut-off" has no routing: its `sinks` lack `unserved` between them,
    or else the rules cannot hold.
    `decided` is false if the time ran out before it was known whether a routing fits, or exists.
    """

    fit: CaseFit
    decided: bool = True
    congestion: Amount | None = None
    moved: Amount | None = None
    removed: tuple[int, ...] = ()
    added: tuple[Path, ...] = ()
    bottleneck: Bottleneck | None = None
    sinks: tuple[NodeId, ...] = ()
    unserved: Amount = 0
    explanation: str = ""

    def routing(self, plan: Sequence[Path]) -> tuple[Path, ...]:
        removed = set(self.removed)
        return *(path for number, path in enumerate(plan) if number not in removed), *self.added


@dataclass(frozen=True, kw_only=True)
class Outages(Terms):
    """`paths` are the plan, and `congestion` is its own. A stop leaves fewer than `case_count`.

    `bottleneck` is a cut that is short even with no failure.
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
    paths_per_pair: int = 1
    surplus: bool = False


def stays_short(network: Network, cut: Bottleneck | None, closure: Closure) -> bool:
    """A failure never widens a cut, but a closed sink may have been part of its demand."""
    lapsed = sum(max(network.node(id).demand, 0) for id in closure.nodes)
    return cut is not None and cut.demand - lapsed > cut.capacity


def harm(case: Case) -> tuple[bool, Amount, Amount, Amount]:
    """Larger is worse. Among the cases that fit, the one that moves more is worse."""
    overload = 0 if case.fit == "fits" else case.congestion or 0
    return case.fit == "cut-off", case.unserved, overload, case.moved or 0


def worst_first(cases: Sequence[Case]) -> list[Case]:
    return sorted(cases, key=harm, reverse=True)
