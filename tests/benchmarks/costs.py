"""The cheapest routing that fits, beside HiGHS: python -m tests.benchmarks.costs"""

import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from core import solve
from tests.benchmarks.networks import depots, priced

DEPOTS, SINKS = 8, 100


def assignment_model(network):
    """The textbook model: each sink takes one depot. Returns the least cost and the seconds."""
    lanes = network.arcs[DEPOTS:]
    demands = np.array([network.node(lane.target).demand for lane in lanes], dtype=float)
    columns = np.arange(len(lanes))
    of_sink = sparse.csr_array((np.ones(len(lanes)), (columns % SINKS, columns)))
    of_depot = sparse.csr_array((demands, (columns // SINKS, columns)))
    started = time.perf_counter()
    found = milp(
        demands * [lane.cost for lane in lanes],
        constraints=[
            LinearConstraint(of_sink, 1, 1),
            LinearConstraint(of_depot, 0, network.arcs[0].capacity),
        ],
        integrality=np.ones(len(lanes)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return round(found.fun), time.perf_counter() - started


def depot_networks():
    own, peer, proved = [], [], 0
    for seed in range(1, 9):
        network = depots(DEPOTS, SINKS, seed)
        least, seconds = assignment_model(network)
        found = solve(network, objective="cost")
        proved += found.optimal and found.cost == least
        own.append(found.seconds)
        peer.append(seconds)
    faster = sum(a < b for a, b in zip(own, peer))
    print(
        f"depots: {proved} of {len(own)} proved, in {sum(own):.1f} s against HiGHS's "
        f"{sum(peer):.1f} s; faster on {faster}"
    )


def priced_networks():
    for shape in ((8, 4, 12), (16, 16, 16), (32, 32, 32)):
        found = [solve(priced(*shape, seed), objective="cost") for seed in (1, 2)]
        print(
            f"priced {shape}: {sum(not routing.violation for routing in found)} of 2 fit, "
            f"largest gap {float(max(routing.gap for routing in found)):.2%}"
        )


if __name__ == "__main__":
    solve(depots(3, 12), objective="cost", iterations=200)  # loads and compiles the solvers
    depot_networks()
    priced_networks()
