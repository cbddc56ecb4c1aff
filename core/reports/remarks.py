"""What a planner should know beside the headline: what was left out, and what was given up."""

from collections.abc import Iterator

from core.model.amounts import magnitude, percent_text, ratio, short_text
from core.model.network import Network
from core.model.pins import pin_fault, pin_name
from core.model.results import Alternative, Result, Routing
from core.model.terms import Change
from core.model.wording import counted, listed

RULE_NAMES: dict[Change, str] = {
    "whole_units": "whole units",
    "single_source": "one source for each sink",
    "pins": "the pins",
}


def remarks(network: Network, result: Result) -> list[str]:
    """Whole sentences, the most pressing first."""
    lines = list(_not_kept(network, result))
    if isinstance(result, Routing):
        lines += [_alternative_text(network, result, other) for other in result.alternatives]
        is_compared = any(other.change == "cost" for other in result.alternatives)
        ignores_cost = result.objective in ("congestion", "violation") and network.has_costs
        if ignores_cost and not is_compared and not result.violation and result.paths:
            lines.append(f"It costs {short_text(result.cost)}; the cost was not the goal.")
    return lines


def _not_kept(network: Network, result: Result) -> Iterator[str]:
    if low := result.below_minimum:
        names = listed([network.arc_name(arc) for arc in low], most=2)
        verb = "is below its" if len(low) == 1 else "are below their"
        yield f"{names} {verb} minimum, which is not solved for."
    if result.ignored:
        yield f"This method leaves out {listed([RULE_NAMES[rule] for rule in result.ignored])}."
    elif broken := [(pin, fault) for pin in network.pins if (fault := pin_fault(network, pin))]:
        (pin, fault), more = broken[0], len(broken) - 1
        others = f" {counted(more, 'more pin')} cannot hold either." if more else ""
        yield f"The pin on {pin_name(network, pin)} {fault}, so that pair carries nothing.{others}"


def _alternative_text(network: Network, routing: Routing, other: Alternative) -> str:
    if other.change == "cost":
        return f"It costs {short_text(routing.cost)}; another fits for {_cheaper(routing, other)}."
    if other.change == "plan":
        return _fresh_plan_text(network, routing, other)
    without = f"without {RULE_NAMES[other.change]}"
    if routing.objective == "congestion":
        return f"{_peak_text(routing, other)} {without}."
    if other.violation < routing.violation:
        if other.violation:
            return f"The violation falls to {short_text(other.violation)} {without}."
        return f"It fits {without}."
    return f"It costs {_cheaper(routing, other)} {without}."


def _fresh_plan_text(network: Network, routing: Routing, fresh: Alternative) -> str:
    if network.has_costs and fresh.cost < routing.cost and fresh.violation <= routing.violation:
        return f"A fresh plan would cost {_cheaper(routing, fresh)}."
    if not network.has_costs and fresh.congestion < routing.congestion:
        return f"A fresh plan would peak at {percent_text(fresh.congestion)}."
    return f"A short search found no {'cheaper' if network.has_costs else 'better'} fresh plan."


def _peak_text(routing: Routing, other: Alternative) -> str:
    peak = percent_text(other.congestion)
    is_near = peak == percent_text(routing.congestion)
    return f"The peak would be {'slightly lower' if is_near else peak}"


def _cheaper(routing: Routing, other: Alternative) -> str:
    if not routing.cost:
        return short_text(other.cost)
    saving = ratio(routing.cost - other.cost, magnitude(routing.cost))
    return f"{short_text(other.cost)} ({percent_text(saving)} less)"
