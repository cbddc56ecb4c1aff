"""Finds out what a routing gives up by keeping a rule or the plan, or by ignoring the cost.

Each variant of the problem gets a short search, with the routing as its warm start.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from core.model.amounts import magnitude
from core.model.errors import NotFoundError
from core.model.network import Network
from core.model.plan import Plan
from core.model.results import Alternative, Routing
from core.model.settings import changed
from core.model.terms import SEARCHING_METHODS, Change, Objective

_MOST_ARCS = 50_000  # in a larger network, the first flow alone takes too long
_SHARE_OF_TIME = 0.2
_SECONDS, _SECONDS_PER_ARC = 0.3, 1e-4
_SAVING_WORTH_TELLING = Fraction(1, 50)


class _Variant(NamedTuple):
    """The network with one `change` to its rules or its objective."""

    change: Change
    network: Network


def seconds_for_alternatives(network: Network, time_limit: float) -> float:
    """Returns how much of the time limit to reserve for solving the variants."""
    if not any(_variants(network)):
        return 0
    return min(_SHARE_OF_TIME * time_limit, _SECONDS + _SECONDS_PER_ARC * len(network.arcs))


def alternatives(
    network: Network, routing: Routing, solve: Callable[[Network, float], Routing | None]
) -> Iterator[Alternative]:
    """Yields the figures of each variant that beats the routing, and of one that ignores the plan.

    `solve` takes a variant and its share of the remaining time, and returns None once none is left.
    """
    variants = [one for one in _variants(network) if _may_gain(one.change, routing)]
    start = Plan("solve", (routing.paths,))
    for number, (change, variant) in enumerate(variants):
        try:
            found = solve(replace(variant, plan=start), 1 / (len(variants) - number))
        except NotFoundError:
            continue
        if found and (change == "plan" or _is_better(found, routing, change)):
            yield Alternative(
                change=change,
                congestion=found.congestion,
                violation=found.violation,
                cost=found.cost,
            )


def _variants(network: Network) -> Iterator[_Variant]:
    settings = network.settings
    searches = settings.task == "solve" and settings.method in SEARCHING_METHODS
    if not searches or len(network.arcs) > _MOST_ARCS:
        return

    def aiming_at(objective: Objective) -> Network:
        return replace(network, settings=changed(settings, objective=objective))

    if settings.objective == "changes" and network.plan:
        yield _Variant("plan", aiming_at("cost" if network.has_costs else "congestion"))
    if settings.objective in ("congestion", "violation") and network.has_costs:
        yield _Variant("cost", aiming_at("cost"))
    if settings.objective in ("congestion", "violation", "cost"):
        without = {
            "whole_units": lambda: replace(network, whole_units=False),
            "single_source": lambda: replace(network, single_source=False),
            "pins": lambda: replace(network, pins=()),
            "max_open": lambda: replace(network, max_open=None),
            "keep_minimums": lambda: replace(network, keep_minimums=False),
        }
        for rule in network.rules:
            yield _Variant(rule, without[rule]())


def _may_gain(change: Change, routing: Routing) -> bool:
    """Tells whether this change could improve on the routing, and so is worth a search."""
    if change == "plan":
        return bool(routing.paths)
    if change == "cost":
        return bool(routing.paths) and not routing.violation
    if routing.objective == "congestion":
        return routing.congestion > routing.fractional_congestion
    return routing.objective == "cost" or routing.violation > 0


def _is_better(found: Routing, routing: Routing, change: Change) -> bool:
    if change == "cost":
        saving = routing.cost - found.cost
        return not found.violation and saving > _SAVING_WORTH_TELLING * magnitude(routing.cost)
    if routing.objective == "congestion":
        return found.congestion < routing.congestion
    if routing.objective == "violation":
        return found.violation < routing.violation
    return (found.violation, found.cost) < (routing.violation, routing.cost)
