"""The peer for solution quality: the textbook mixed-integer model, solved by HiGHS."""

import time
from itertools import product

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def least_congestion(network, time_limit):
    """A lower bound that is the optimum if it was proved, whether it was, and the seconds."""
    at, size, count = network.positions, len(network.nodes), len(network.arcs)
    demand = np.array([float(node.demand) for node in network.nodes])
    capacity = np.array([[float(arc.capacity)] for arc in network.arcs])
    leaves, enters = (
        sparse.csr_array(([1] * count, (nodes, range(count))), shape=(size, count))
        for nodes in ([at[a.source] for a in network.arcs], [at[a.target] for a in network.arcs])
    )
    pairs = list(product(np.flatnonzero(demand < 0), np.flatnonzero(demand > 0)))
    each, unit, eye = sparse.eye_array(len(pairs)), np.eye(size), sparse.eye_array
    ends = [(unit[sink] - unit[source])[:, None] for source, sink in pairs]
    most = np.repeat([min(-demand[source], demand[sink]) for source, sink in pairs], count)
    # Columns: each pair's flow on each arc, its choice of each arc, its amount, the congestion.
    matrix = sparse.block_array(
        [
            [sparse.kron(each, enters - leaves), None, -sparse.block_diag(ends), None],
            [None, None, sparse.csr_array(np.hstack(ends)), None],
            [eye(len(most)), -sparse.diags_array(most), None, None],
            [None, sparse.kron(each, leaves), None, None],
            [sparse.hstack([eye(count)] * len(pairs)), None, None, sparse.csr_array(-capacity)],
        ]
    )
    blocks = np.zeros(len(pairs) * size), demand, 0 * most, np.ones(len(pairs) * size), [0] * count
    upper = np.concatenate(blocks)
    lower = np.where(np.arange(len(upper)) < (len(pairs) + 1) * size, upper, -np.inf)
    whole = np.concatenate([0 * most, np.ones(len(most)), np.zeros(len(pairs) + 1)])
    started = time.perf_counter()
    found = milp(
        np.arange(len(whole)) == len(whole) - 1,
        constraints=LinearConstraint(matrix, lower, upper),
        integrality=whole,
        bounds=Bounds(0, np.where(whole, 1, np.inf)),
        options={"time_limit": time_limit, "mip_rel_gap": 1e-7},
    )
    return found.mip_dual_bound, found.status == 0, time.perf_counter() - started
