"""The cheapest routing that fits, beside HiGHS: python -m tests.benchmarks.costs"""

import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from core import solve
from tests.benchmarks.networks import depots, depots_by_the_load, full_depots, priced

SECONDS = 5


def assignment_model(network):
    """The textbook model: each sink takes one depot. Returns the least cost and the seconds.

    The cost is None if it is not proved in time.
    """
    lanes = [arc for arc in network.arcs if network.node(arc.target).demand > 0]
    rooms = {node.id: -node.demand for node in network.nodes}
    rooms |= {arc.target: arc.capacity for arc in network.arcs if arc.capacity}
    demands = np.array([network.node(lane.target).demand for lane in lanes], dtype=float)
    columns, row = np.arange(len(lanes)), network.positions
    sinks = np.unique([row[lane.target] for lane in lanes], return_inverse=True)[1]
    used, depots_of = np.unique([row[lane.source] for lane in lanes], return_inverse=True)
    started = time.perf_counter()
    found = milp(
        demands * [float(lane.cost) for lane in lanes],
        constraints=[
            LinearConstraint(sparse.csr_array((np.ones(len(lanes)), (sinks, columns))), 1, 1),
            LinearConstraint(
                sparse.csr_array((demands, (depots_of, columns))),
                0,
                [rooms[network.nodes[depot].id] for depot in used],
            ),
        ],
        integrality=np.ones(len(lanes)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": SECONDS},
    )
    return round(found.fun) if found.status == 0 else None, time.perf_counter() - started


def depot_networks(family, count, sinks):
    for seed in range(1, 5):
        network = family(count, sinks, seed)
        least, seconds = assignment_model(network)
        found = solve(network, objective="cost", time_limit=SECONDS)
        print(
            f"{family.__name__} {count, sinks, seed}: {found.fit}, {found.cost}, "
            f"{'proved' if found.optimal else 'not proved'} in {found.seconds:.1f} s; "
            f"HiGHS {least or 'not proved'} in {seconds:.1f} s",
            flush=True,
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
    depot_networks(depots, 8, 100)
    depot_networks(full_depots, 8, 50)
    depot_networks(depots_by_the_load, 10, 80)
    priced_networks()
