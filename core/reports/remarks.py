"""Writes the remarks under a headline: what a result leaves out, and what it gives up."""

from collections.abc import Iterator

from core.model.amounts import magnitude, percent_text, ratio, short_text
from core.model.items import Pin
from core.model.network import Network
from core.model.pins import pin_fault, pin_name
from core.model.results import Alternative, Result, Routing, parts_of
from core.model.terms import PAPERS_METHODS, Change
from core.model.wording import counted, listed
from core.reports.lines import cost_text

RULE_NAMES: dict[Change, str] = {
    "whole_units": "whole units",
    "single_source": "one source for each sink",
    "pins": "the pins",
    "max_open": "the limit on open sites",
    "keep_minimums": "the minimums",
}


def remarks(network: Network, result: Result) -> list[str]:
    """Returns the remarks on a result as whole sentences, the most pressing first."""
    lines = list(_not_kept(network, result))
    if isinstance(result, Routing):
        lines += [_alternative_text(network, result, other) for other in result.alternatives]
        is_compared = any(other.change == "cost" for other in result.alternatives)
        if leaves_cost_aside(network, result) and not is_compared:
            lines.append(f"It costs {cost_text(result.cost, network.currency)}.")
    return lines


def leaves_cost_aside(network: Network, routing: Routing) -> bool:
    """Whether a routing that fits was chosen without regard to the costs that the network has."""
    fits = bool(routing.paths) and not routing.violation
    return fits and network.has_costs and routing.objective in ("congestion", "violation")


def may_keep_minimums(network: Network, result: Result) -> bool:
    """Whether a result misses a minimum that its task and its method could keep as a rule."""
    can_keep = isinstance(result, Routing) and result.method not in PAPERS_METHODS
    is_below = bool(result.below_minimum or result.nodes_below_minimum)
    return is_below and can_keep and not network.keep_minimums


def _not_kept(network: Network, result: Result) -> Iterator[str]:
    """Yields a sentence on any minimums, rules or pins that the result does not keep."""
    low = list(map(network.arc_name, result.below_minimum))
    low += map(network.name_of, result.nodes_below_minimum)
    if low:
        names = listed(low, most=2)
        verb = "is below its" if len(low) == 1 else "are below their"
        yield f"{names} {verb} minimum, which is not solved for."
    if result.ignored:
        yield f"This method leaves out {listed([RULE_NAMES[rule] for rule in result.ignored])}."
    if "pins" in result.ignored:
        return
    if broken := [(pin, fault) for pin in network.pins if (fault := pin_fault(network, pin))]:
        (pin, fault), more = broken[0], len(broken) - 1
        others = f" {counted(more, 'more pin')} cannot hold either." if more else ""
        yield f"The pin on {pin_name(network, pin)} {fault}, so that pair carries nothing.{others}"
    elif idle := unused_routes(network, result):
        names = listed([pin_name(network, pin) for pin in idle], most=2)
        yield f"Nothing travels on the pinned route of {names}."


def unused_routes(network: Network, result: Result) -> list[Pin]:
    """The pins that fix only a route, for a pair that the result gives nothing to carry."""
    routed = [pin for pin in network.pins if pin.arcs and pin.amount is None]
    paths = (path for part in parts_of(result) for path in part) if routed else ()
    used = {path.pair for path in paths}
    return [pin for pin in routed if pin.pair not in used]


def _alternative_text(network: Network, routing: Routing, other: Alternative) -> str:
    if other.change == "cost":
        cost = cost_text(routing.cost, network.currency)
        return f"It costs {cost}; another fits for {_cheaper(network, routing, other)}."
    if other.change == "plan":
        return _fresh_plan_text(network, routing, other)
    without = f"without {RULE_NAMES[other.change]}"
    if routing.objective == "congestion":
        return f"{_peak_text(routing, other)} {without}."
    if other.violation < routing.violation:
        if other.violation:
            return f"The largest overload falls to {short_text(other.violation)} {without}."
        return f"It fits {without}."
    return f"It costs {_cheaper(network, routing, other)} {without}."


def _fresh_plan_text(network: Network, routing: Routing, fresh: Alternative) -> str:
    if network.has_costs and fresh.cost < routing.cost and fresh.violation <= routing.violation:
        return f"A fresh plan would cost {_cheaper(network, routing, fresh)}."
    if not network.has_costs and fresh.congestion < routing.congestion:
        return f"A fresh plan would peak at {percent_text(fresh.congestion)}."
    return f"A short search found no {'cheaper' if network.has_costs else 'better'} fresh plan."


def _peak_text(routing: Routing, other: Alternative) -> str:
    peak = percent_text(other.congestion)
    is_near = peak == percent_text(routing.congestion)
    return f"The peak would be {'slightly lower' if is_near else peak}"


def _cheaper(network: Network, routing: Routing, other: Alternative) -> str:
    cost = cost_text(other.cost, network.currency)
    if not routing.cost:
        return cost
    saving = ratio(routing.cost - other.cost, magnitude(routing.cost))
    return f"{cost} ({percent_text(saving)} less)"
