"""Turns dual values into certificates of Lagrangian lower bounds.

Each bound is computed by the verifier's exact code, so inexact dual values can only weaken it.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.model.amounts import Amount, ratio, rounded_down, simplest
from core.model.items import Node
from core.model.results import Certificate, Price
from core.model.terms import Goal
from core.solvers.exact.incumbent import Incumbent
from core.solvers.jit.marks import Floats
from core.solvers.runtime.control import Control
from core.verifier.certificates import least_moved
from core.verifier.pairs import Pairs
from core.verifier.prices import bound_by_arc_prices

_PRICE_STEPS = 10**7  # in the mean cost of an arc
_SMALL_DENOMINATOR = 1000


def _terms(best: Incumbent) -> tuple[Pairs, Amount | None]:
    problem = best.problem
    pairs = Pairs(problem.network, problem.surplus, problem.pairs.most_paths, problem.ignored)
    return pairs, best.allowed_violation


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

    def exact(price: float) -> Amount:
        if is_tight:
            scaled = Fraction(price * float(unit * best.problem.cost_scale))
            return ratio(scaled.limit_denominator(_SMALL_DENOMINATOR), best.problem.cost_scale)
        return ratio(round(price * _PRICE_STEPS) * unit, _PRICE_STEPS)

    problem, arc_tolls, node_tolls = best.problem, [], []
    for arc in np.flatnonzero(tolls).tolist():
        item, toll = problem.items[arc], exact(float(tolls[arc]))
        toll = min(toll, problem.upgrade_cost[arc]) if goal == "upgrade" else toll
        if isinstance(item, Node):
            node_tolls.append(Price(item.id, toll))
        else:
            arc_tolls.append(Price(arc, toll))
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
        arc_tolls=tuple(arc_tolls),
        node_tolls=tuple(node_tolls),
    )
    pairs, violation = _terms(best)
    bound = bound_by_arc_prices(pairs, certificate, violation, control.require_time)
    is_short = bound == best.value(goal) or bound.denominator < _SMALL_DENOMINATOR
    return replace(certificate, bound=simplest(bound) if is_short else rounded_down(bound))
