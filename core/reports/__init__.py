"""Says in a planner's words what a result means. Each task has its own module."""

from typing import Any, Protocol

from core.model.network import Network
from core.model.results import Result, Routing
from core.model.tasks import task_named
from core.model.terms import main_goal
from core.model.wording import arrowed
from core.reports.facts import scarcity
from core.reports.lines import Figures, aligned
from core.reports.listings import design_lines
from core.reports.remarks import may_keep_minimums, remarks


class TaskReport(Protocol):
    """The functions that each task's report module provides for its kind of result."""

    def headline(self, network: Network, result: Any, /) -> str: ...
    def bound_text(self, result: Any, currency: str, /) -> str: ...
    def figures(self, network: Network, result: Any, /) -> Figures: ...
    def details(self, network: Network, result: Any, /) -> list[str]: ...


def _report_of(result: Result) -> TaskReport:
    module: TaskReport = task_named(result.task).module_in(__name__)
    return module


def headline(network: Network, result: Result) -> str:
    if not network.total_demand:
        return "Nothing to route: no node has a demand."
    return _report_of(result).headline(network, result)


def bound_text(result: Result, network: Network | None = None) -> str:
    """Says in whole sentences how much better a result could be, and how that is known.

    Given the network, it also spells its currency, and names the order that a bound rests on.
    """
    text = _report_of(result).bound_text(result, network.currency if network else "")
    if network and network.orders and isinstance(result, Routing) and result.lower_bound:
        for one in result.certificates:
            is_quoted = one.goal == main_goal(result.objective) and one.proof == "widest-paths"
            if is_quoted and network.has_commodities and one.terminals:
                text += f" An order {arrowed(map(network.name_of, one.terminals))} decides it."
    return text


def full_report(network: Network, result: Result) -> str:
    """Returns the whole plain-text report: the headline, the figures, the bound and the paths."""
    own = _report_of(result)
    figures = [
        ("Method", f"{result.method}, {result.seconds:.2f} s, verified"),
        *own.figures(network, result),
        ("Bound", bound_text(result, network)),
    ]
    lines = [headline(network, result), *remarks(network, result)]
    if may_keep_minimums(network, result):
        lines.append("To make the minimums a rule, add --keep-minimums.")
    if network.assumptions:
        lines += [
            "",
            "Assumed in reading the file:",
            *(f"- {text}" for text in network.assumptions),
        ]
    lines += ["", *aligned(figures), "", result.explanation]
    if scarcest := scarcity(network, result):
        lines.append(": ".join(scarcest))
    return "\n".join(lines + design_lines(network, result) + own.details(network, result))
