"""The first steps for a choice among very many sites, whose linear program would take too long.

A Lagrangian gives the bound, the interchange heuristic good choices of sites, and strategic
oscillation a routing over the best. Only the sites that these found promising are searched further.
"""

import numpy as np

from core.solvers.columns.site_lagrangian import SiteLagrangian, site_arcs
from core.solvers.construction.nearness import Nearness
from core.solvers.exact.incumbent import Incumbent
from core.solvers.exact.lagrangian_bounds import cost_share_bound
from core.solvers.jit.marks import Floats
from core.solvers.local_search import one_source
from core.solvers.local_search.interchange import Sites, Valued, interchanged, suppliers
from core.solvers.local_search.oscillation import oscillate
from core.solvers.problem.pair_limits import ScaledPath
from core.solvers.runtime.control import Control

_MANY_PAIRS = 4000
# Each share is of the time that is left at that point.
_SHARE_FOR_SUBGRADIENTS, _SHARE_FOR_INTERCHANGE, _SHARE_FOR_ROUTING = 0.2, 0.2, 0.1
_STARTS, _NOISE = 12, 0.3  # of the interchange; each later start sees the openings this much off
_CHOICES_KEPT = 4
_OFTEN_OPEN = 0.3


def hopeless_sites(best: Incumbent, upper: float, control: Control) -> list[int]:
    """Takes these steps if they apply, and returns the arcs of the sites that are not promising.

    `upper` is the best routing's cost, in the units of its arrays.
    """
    arrays, problem = best.arrays, best.problem
    if problem.pair_count < _MANY_PAIRS or (arcs := site_arcs(arrays)) is None:
        return []
    nearness = Nearness(arrays)
    sites = Sites(
        nearness.by_source_and_sink(),
        arrays.fixed_cost[arcs],
        arrays.sizes[arrays.sources],
        arrays.sizes[arrays.sinks],
        problem.open_limit.most if problem.open_limit else len(arcs),
    )
    found = SiteLagrangian(arrays, arcs, sites.distances).solve(
        upper, control.share(_SHARE_FOR_SUBGRADIENTS)
    )
    choices = _choices(
        sites, found.openings, found.of_supplies, control.share(_SHARE_FOR_INTERCHANGE)
    )
    if choices and one_source.supports(problem):
        pairs = zip(arrays.sources[suppliers(sites, choices[0])].tolist(), problem.sinks)
        paths = [ScaledPath(s, t, problem.demand[t], nearness.route(s, t)) for s, t in pairs]
        closed = np.delete(arcs, choices[0].opened).tolist()
        oscillate(best, control.share(_SHARE_FOR_ROUTING), arrays.table(paths), closed)
    tolls = np.zeros(len(arrays.tails))
    tolls[arcs] = found.of_supplies  # unlike a price on the supply, a toll is paid only if it opens
    best.certify(cost_share_bound(best, np.zeros(len(arrays.sizes)), tolls, found.shares, False))
    sees_all_limits = not (problem.minimum or problem.pairs.amounts or problem.least_capacity)
    if not choices or not sees_all_limits:
        return []
    promising = [np.flatnonzero(found.openings > _OFTEN_OPEN), *(one.opened for one in choices)]
    return list(np.delete(arcs, np.concatenate(promising)).tolist())


def _choices(sites: Sites, openings: Floats, prices: Floats, control: Control) -> list[Valued]:
    """Returns the cheapest choices that the interchange heuristic reaches from several starts."""
    chance, found = np.random.default_rng(abs(control.seed)), {}
    for start in range(_STARTS):
        seen = openings + (start > 0) * _NOISE * chance.random(len(openings))
        if choice := interchanged(sites, np.argsort(-seen), prices, control):
            found[frozenset(choice.opened.tolist())] = choice
        if not control.remaining:
            break
    return sorted(found.values(), key=lambda choice: choice.cost)[:_CHOICES_KEPT]
