"""Finds a minimum-cost flow with the compiled network simplex method, from a big-M start."""

import math

import numpy as np

from core.solvers.jit import machine_code
from core.solvers.jit.marks import Ints
from core.solvers.kernels.simplex import AT_ZERO, IN_TREE, NONE, TREE_NODE, Basis, pivots

_BLOCK_SHARE = 0.15  # of the square root of the number of arcs


def cheapest_by_simplex(tails: Ints, heads: Ints, room: Ints, costs: Ints, supplies: Ints) -> Ints:
    """Returns the optimal flow on each arc. The supplies must sum to 0, and a flow must exist."""
    count, root = len(tails), len(supplies)
    # Shuffled, so that each pricing block samples the whole network.
    order = np.random.default_rng(0).permutation(count)
    # The first basis joins each node to an artificial root, by arcs too costly to stay in use.
    nodes, sends = np.arange(root), supplies >= 0
    big_m = (int(np.abs(costs).max(initial=0)) + 1) * root
    tree = np.zeros(root + 1, TREE_NODE)
    tree["parent"], tree["child"] = root, NONE
    tree["next"][:root], tree["previous"][:root] = nodes + 1, nodes - 1
    tree["next"][root - 1] = NONE
    tree["child"][root] = 0
    basis = Basis(
        tails=np.concatenate([tails[order], np.where(sends, nodes, root)]),
        heads=np.concatenate([heads[order], np.where(sends, root, nodes)]),
        costs=np.concatenate([costs[order], np.where(sends, 0, big_m)]),
        room=np.concatenate([room[order], np.full(root, np.iinfo(np.int64).max)]),
        flow=np.concatenate([np.zeros(count, np.int64), np.abs(supplies)]),
        status=np.concatenate([np.full(count, AT_ZERO), np.full(root, IN_TREE)]),
        potentials=np.append(np.where(sends, 0, big_m), 0),
        tree=tree,
        arc_up=count + nodes,
        size=np.append(np.ones(root, np.int64), root + 1),
        queue=np.zeros(root + 1, np.int64),
        cursor=np.zeros(1, np.int64),
    )
    block = 1 + int(_BLOCK_SHARE * math.sqrt(count))
    while not machine_code.run(pivots, basis, block, 10 * machine_code.work_at_a_time(pivots)):
        pass  # between calls Python can take a Ctrl+C
    flow = np.empty(count, np.int64)
    flow[order] = basis.flow[:count]
    return flow
