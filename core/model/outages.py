"""What a study of outages returns. Every amount is exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

from core.model.amounts import Amount
from core.model.closures import Closure, Failing
from core.model.items import NodeId
from core.model.results import Bottleneck, Path
from core.model.terms import Fit

CaseFit = Fit | Literal["cut-off"]


@dataclass(frozen=True, kw_only=True)
class Case(Closure):
    """The plan with these `arcs` and `nodes` closed.

    Its routing is the plan's paths without those at the positions `removed`, and with `added`.
    Where split flow overloads too, `bottleneck` is the cut that is short. A case that is "cut-off"
    has no routing: its `sinks` lack `unserved` between them, or else the rules cannot hold.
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
class Outages:
    """`paths` are the plan, and `congestion` is its own. A stop leaves fewer than `case_count`."""

    task: ClassVar[str] = "outages"
    method: str = "best"
    paths: tuple[Path, ...]
    cases: tuple[Case, ...]
    seconds: float
    of: Failing = "links"
    case_count: int | None = None
    congestion: Amount | None = None
    paths_per_pair: int = 1
    surplus: bool = False


def harm(case: Case) -> tuple[bool, Amount, Amount, Amount]:
    """Larger is worse. Among the cases that fit, the one that moves more is worse."""
    overload = 0 if case.fit == "fits" else case.congestion or 0
    return case.fit == "cut-off", case.unserved, overload, case.moved or 0


def worst_first(cases: Sequence[Case]) -> list[Case]:
    return sorted(cases, key=harm, reverse=True)
