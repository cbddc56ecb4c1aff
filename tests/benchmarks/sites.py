"""Which sites to open, beside a textbook model in HiGHS: python -m tests.benchmarks.sites"""

import resource
import time
from statistics import mean
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from core import solve
from tests.benchmarks.networks import sites

SECONDS = 5


class Outcome(NamedTuple):
    cost: float
    bound: float
    seconds: float


def textbook_model(network, time_limit):
    """Single-source facility location, in which each lane's choice is tied to its site's."""
    count, lanes = len(network.sites), network.arcs
    site = np.array([network.positions[lane.source] for lane in lanes])
    sink = np.array([network.positions[lane.target] for lane in lanes]) - count
    demands = np.array([float(network.node(lane.target).demand) for lane in lanes])
    each, ones = np.arange(len(lanes)), np.ones(len(lanes))
    supplies = sparse.diags_array([float(node.demand) for node in network.sites])
    served = sparse.csr_array((ones, (sink, each)), shape=(sink.max() + 1, len(lanes) + count))
    loads = sparse.hstack([sparse.csr_array((demands, (site, each))), supplies])
    ties = sparse.hstack([sparse.eye_array(len(lanes)), sparse.csr_array((-ones, (each, site)))])
    opened = np.append(0 * ones, np.ones(count))
    started = time.perf_counter()
    found = milp(
        np.append(demands * [float(a.cost) for a in lanes], [n.fixed_cost for n in network.sites]),
        constraints=[
            LinearConstraint(served, 1, 1),
            LinearConstraint(sparse.vstack([loads, ties]), ub=0),
            LinearConstraint(opened, ub=network.max_open or count),
        ],
        integrality=np.ones(len(opened)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": time_limit},
    )
    cost = round(found.fun) if found.fun else np.inf
    return Outcome(cost, found.mip_dual_bound or 0, time.perf_counter() - started)


def compare(count, sinks, **options):
    """Returns the cost over the best bound that either knows."""
    network = sites(count, sinks, **options)
    routing = solve(network, objective="cost", time_limit=SECONDS)
    peer = textbook_model(network, SECONDS)
    bound = max(float(routing.lower_bound), peer.bound)
    print(
        f"{count} sites, {sinks} sinks, {options}: {float(routing.cost) / bound:.4f} of the bound"
        f"{', proved' * routing.optimal} in {routing.seconds:.1f} s; "
        f"HiGHS {peer.cost / bound:.4f} in {peer.seconds:.1f} s",
        flush=True,
    )
    return float(routing.cost) / bound


if __name__ == "__main__":
    solve(sites(3, 12), objective="cost", iterations=200)  # loads and compiles the solvers
    ratios = [compare(*shape) for shape in ((10, 50), (30, 150), (60, 400))]
    for shape, supply in (((10, 50), 1.5), ((20, 50), 4), ((30, 200), 2), ((100, 500), 5)):
        ratios.append(compare(*shape, supply=supply, by_the_load=True))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"mean {mean(ratios):.4f}, worst {max(ratios):.4f}; at most {megabytes} MB")
