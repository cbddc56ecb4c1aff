"""Traffic matrices, beside their split flow in HiGHS: python -m tests.benchmarks.traffic [FILE ...]

A file is a topology, which gets a full matrix by the gravity model.
"""

import resource
import sys
import time
from collections import Counter
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from core import load, outages, solve, traffic_matrix
from tests.benchmarks.networks import traffic

PEER_SECONDS = 20


def split_flow_by_highs(network):
    """The textbook model, with a flow for each origin. Returns its congestion and the seconds."""
    at, size, count = network.positions, len(network.nodes), len(network.arcs)
    origins = {id: n for n, id in enumerate(dict.fromkeys(o.source for o in network.orders))}
    unit, balances = float(max(o.amount for o in network.orders)), np.zeros((len(origins), size))
    for order in network.orders:
        balances[origins[order.source], at[order.sink]] += order.amount / unit
        balances[origins[order.source], at[order.source]] -= order.amount / unit
    leaves, enters = (
        sparse.csr_array(([1] * count, (nodes, range(count))), shape=(size, count))
        for nodes in ([at[a.source] for a in network.arcs], [at[a.target] for a in network.arcs])
    )
    conserved = sparse.kron(sparse.eye_array(len(origins)), enters - leaves)
    limited = [position for position, arc in enumerate(network.arcs) if arc.capacity is not None]
    capacities = np.array([[float(network.arcs[arc].capacity) / unit] for arc in limited])
    loads = [sparse.eye_array(count, format="csr")[limited]] * len(origins)
    started = time.perf_counter()
    found = linprog(
        np.append(np.zeros(conserved.shape[1]), 1),
        A_ub=sparse.hstack([*loads, sparse.csr_array(-capacities)]),
        b_ub=np.zeros(len(limited)),
        A_eq=sparse.hstack([conserved, sparse.csr_array((balances.size, 1))]),
        b_eq=balances.ravel(),
        options={"time_limit": PEER_SECONDS},
    )
    return found.fun if found.success else None, time.perf_counter() - started


def compare(name, network, time_limit=5):
    started = time.perf_counter()
    routing = solve(network, time_limit=time_limit)
    seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    least, peer_seconds = split_flow_by_highs(network)
    print(
        f"{name}, {len(network.nodes)} nodes, {len(network.orders)} orders: congestion "
        f"{float(routing.congestion):.5f}, split flow {float(routing.fractional_congestion):.5f}, "
        f"gap {float(routing.gap):.3%}, {seconds:.1f} s, at most {megabytes} MB; "
        f"HiGHS {f'{least:.5f}' if least else 'nothing'} in {peer_seconds:.1f} s",
        flush=True,
    )


if __name__ == "__main__":
    solve(traffic(3, 5, 12), iterations=200)  # loads and compiles the solvers
    for file in sys.argv[1:]:
        topology = load(file)
        compare(file, replace(topology, orders=traffic_matrix(topology, model="gravity")))
    if not sys.argv[1:]:
        for shape in ((6, 20, 300), (8, 40, 1500), (10, 70, 4800)):
            compare("mesh", traffic(*shape))
        for count in (9500, 19_000, 38_000):
            compare("mesh", traffic(14, 196, count), time_limit=20)
        study = outages(traffic(8, 40, 1500))
        verdicts = dict(Counter(case.fit for case in study.cases))
        print(f"{len(study.cases)} link outages in {study.seconds:.1f} s: {verdicts}")
