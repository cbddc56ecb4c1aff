"""Says in a planner's words what a result means. Each task has its own module."""

from typing import Any, Protocol

from core.model.network import Network
from core.model.results import Result
from core.model.tasks import task_named
from core.reports.facts import bottleneck_text
from core.reports.lines import Figures, aligned
from core.reports.remarks import remarks


class TaskReport(Protocol):
    """The functions that each task's report module provides for its kind of result."""

    def headline(self, network: Network, result: Any, /) -> str: ...
    def bound_text(self, result: Any, /) -> str: ...
    def figures(self, result: Any, /) -> Figures: ...
    def details(self, network: Network, result: Any, /) -> list[str]: ...


def _report_of(result: Result) -> TaskReport:
    module: TaskReport = task_named(result.task).module_in(__name__)
    return module


def headline(network: Network, result: Result) -> str:
    if not network.total_demand:
        return "Nothing to route: no node has a demand."
    return _report_of(result).headline(network, result)


def bound_text(result: Result) -> str:
    """Says in whole sentences how much better a result could be, and how that is known."""
    return _report_of(result).bound_text(result)


def full_report(network: Network, result: Result) -> str:
    """Returns the whole plain-text report: the headline, the figures, the bound and the paths."""
    own = _report_of(result)
    figures = [
        ("Method", f"{result.method}, {result.seconds:.2f} s, verified"),
        *own.figures(result),
        ("Bound", own.bound_text(result)),
    ]
    lines = [headline(network, result), *remarks(network, result)]
    if network.assumptions:
        lines += [
            "",
            "Assumed in reading the file:",
            *(f"- {text}" for text in network.assumptions),
        ]
    lines += ["", *aligned(figures), "", result.explanation]
    if result.bottleneck:
        lines.append(f"Bottleneck: {bottleneck_text(network, result.bottleneck)}")
    return "\n".join(lines + own.details(network, result))
