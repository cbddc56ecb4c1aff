"""Turns dual values into certificates of Lagrangian lower bounds.

Each bound is computed by the verifier's exact code, so inexact dual values can only weaken it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from core.model.amounts import Amount, ratio, rounded_down, simplest
from core.model.items import Node
from core.model.results import Certificate, Price, Share, Tolls
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.jit.marks import Floats, Ints
from core.solvers.problem.problem import Problem
from core.solvers.runtime.control import Control
from core.verifier.certificates import least_moved
from core.verifier.pairs import Pairs
from core.verifier.prices import bound_by_arc_prices
from core.verifier.tolls import bound_by_tolls

_PRICE_STEPS = 10**7  # in the mean cost of an arc
_SMALL_DENOMINATOR, _SHORT_DENOMINATOR = 1000, 10**6


def _terms(best: Incumbent) -> tuple[Pairs, Amount | None]:
    return pairs_of(best.problem), best.allowed_violation


def pairs_of(problem: Problem) -> Pairs:
    """Describes the problem's routings to the verifier, which computes the bounds."""
    network, sources = problem.network, problem.pairs.shortfall_sources
    unmet: dict[Any, Amount] = {
        problem.commodity[s]: problem.unscaled(-problem.demand[s]) for s in sources
    }
    return Pairs(network, problem.surplus, problem.pairs.most_paths, problem.ignored, unmet)


def plan_bound(best: Incumbent) -> Certificate:
    """Returns the lower bound on the amount that must leave the plan's paths."""
    pairs, violation = _terms(best)
    bound = 0 if violation is None else least_moved(pairs.network, violation)
    return Certificate(goal="moved", bound=min(bound, best.value("moved")), proof="plan")


def arc_price_bound(
    best: Incumbent,
    goal: Goal,
    nodes: Floats,
    tolls: Floats,
    unit: Amount,
    is_tight: bool,
    control: Control,
) -> Certificate:
    """Turns dual values in floats, given in multiples of `unit`, into an exact certificate.

    With `is_tight` they are rounded to simple fractions, so that the bound can meet the optimum.
    Raises `OutOfTimeError` if the time is up before the bound is known.
    """
    problem, exact = best.problem, partial(_exact, best.problem, unit, is_tight)
    most = problem.upgrade_cost if goal == "upgrade" else None
    on_capacities = exact_tolls(problem, tolls, {}, exact, most)
    nodes = nodes.copy()
    if problem.surplus:
        nodes[problem.sources] = np.minimum(nodes[problem.sources], 0)
    node_prices = [
        Price(problem.nodes[v].id, exact(float(nodes[v]))) for v in np.flatnonzero(nodes).tolist()
    ]
    certificate = Certificate(
        goal=goal,
        bound=0,
        proof="arc-prices",
        node_prices=tuple(node_prices),
        arc_tolls=on_capacities.arc_tolls,
        node_tolls=on_capacities.node_tolls,
    )
    pairs, violation = _terms(best)
    bound = bound_by_arc_prices(pairs, certificate, violation, control.require_time)
    is_short = bound == best.value(goal) or bound.denominator < _SMALL_DENOMINATOR
    return replace(certificate, bound=simplest(bound) if is_short else rounded_down(bound))


def _exact(problem: Problem, unit: Amount, is_tight: bool, price: float) -> Amount:
    """Rounds a dual value finely, or to a simple fraction so that a bound can meet the optimum."""
    if is_tight:
        scaled = Fraction(price * float(unit * problem.cost_scale))
        return ratio(scaled.limit_denominator(_SMALL_DENOMINATOR), problem.cost_scale)
    return ratio(round(price * _PRICE_STEPS) * unit, _PRICE_STEPS)


def cost_share_bound(
    best: Incumbent, nodes: Floats, tolls: Floats, shares: tuple[Ints, Ints, Floats], is_tight: bool
) -> Certificate:
    """Turns the dual values of the strong relaxation into an exact certificate for the cost."""
    problem = best.problem
    exact = partial(_exact, problem, ratio(best.arrays.cost_unit, problem.cost_scale), is_tight)
    of_sinks = []
    for sink, arc, price in zip(*(column.tolist() for column in shares)):
        item, terminal = problem.items[arc], (problem.nodes[sink].id, problem.commodity[sink])
        place: dict[str, Any] = {"node": item.id} if isinstance(item, Node) else {"arc": arc}
        of_sinks.append(Share(*terminal, exact(price), **place))
    prices = {source: -float(nodes[source]) for source in problem.sources}
    duals = vars(exact_tolls(problem, tolls, prices, exact))
    certificate = Certificate(
        goal="cost", bound=0, proof="cost-shares", shares=tuple(of_sinks), **duals
    )
    pairs, violation = _terms(best)
    bound = bound_by_tolls(pairs.scope(violation), certificate, "cost", certificate.shares)
    return replace(certificate, bound=shortened(pairs.rounded_up(bound)))


def exact_tolls(
    problem: Problem,
    on_arcs: Floats,
    at_sources: Mapping[int, float],
    exact: Callable[[float], Amount],
    most: Sequence[Amount] | None = None,
) -> Tolls:
    """Translates dual values for the verifier. No toll is above its `most`, if that is given."""
    arc_tolls, node_tolls, node_prices = [], [], []
    for arc in np.flatnonzero(on_arcs).tolist():
        item, toll = problem.items[arc], exact(float(on_arcs[arc]))
        toll = min(toll, most[arc]) if most else toll
        if toll and isinstance(item, Node):
            node_tolls.append(Price(item.id, toll))
        elif toll:
            arc_tolls.append(Price(arc, toll))
    for source, value in at_sources.items():
        price, product = exact(value), problem.commodity[source]
        is_priced = price > 0 or (price < 0 and not problem.surplus)
        is_real = source not in problem.pairs.shortfall_sources
        if is_priced and is_real and not isinstance(product, int):
            node_prices.append(Price(problem.nodes[source].id, price, product))
    return Tolls(
        node_prices=tuple(node_prices), arc_tolls=tuple(arc_tolls), node_tolls=tuple(node_tolls)
    )


def shortened(bound: Amount) -> Amount:
    """Rounds a lower bound down if it is too long a fraction to read."""
    return simplest(bound) if bound.denominator < _SHORT_DENOMINATOR else rounded_down(bound)
