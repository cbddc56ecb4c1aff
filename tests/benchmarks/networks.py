"""Seeded networks of any size for the benchmarks."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core import Arc, Network, Node


def _links(side, rng, ragged):
    at = np.arange(side * side).reshape(side, side)
    across = np.column_stack([at[:, :-1].ravel(), at[:, 1:].ravel()])
    down = np.column_stack([at[:-1].ravel(), at[1:].ravel()])
    links = [across, down]
    if ragged:  # the rows and the first column stay whole, which keeps it connected
        slanted = np.column_stack([at[:-1, :-1].ravel(), at[1:, 1:].ravel()])
        kept = (down[:, 0] % side == 0) | (rng.random(len(down)) < 0.6)
        links = [across, down[kept], slanted[rng.random(len(slanted)) < 0.15]]
    links = np.concatenate(links)
    return np.concatenate([links, links[:, ::-1]])


def _build(side, sources, sinks, seed, ragged):
    rng = np.random.default_rng(seed)
    ends = _links(side, rng, ragged)
    places = rng.permutation(side * side)[: sources + sinks].tolist()
    orders = [
        (places[n % sources], sink, int(rng.integers(10, 101)))
        for n, sink in enumerate(places[sources:])
    ]
    demand = [0] * side**2
    for source, sink, amount in orders:
        demand[source] -= amount
        demand[sink] += amount
    nodes = [Node(v, d, 120 * (v % side), 120 * (v // side)) for v, d in enumerate(demand)]
    arcs = [Arc(u, v, int(rng.integers(100, 201))) for u, v in ends.tolist()]
    return Network(nodes, arcs), ends, orders, rng


def grid(side, sources, sinks, seed=1):
    """Two-way links with capacities of 100 to 200, and demands of 10 to 100."""
    return _build(side, sources, sinks, seed, ragged=False)[0]


def mesh(side, sources, sinks, seed=1):
    """A grid with a fifth of its links gone and some diagonals added."""
    return _build(side, sources, sinks, seed, ragged=True)[0]


def planted(side, sources, sinks, seed=1):
    """A mesh whose capacities are 5% above the loads of a hidden routing, or else 5 to 30."""
    network, ends, orders, rng = _build(side, sources, sinks, seed, ragged=True)
    loads = dict.fromkeys(map(tuple, ends.tolist()), 0)
    for source, node, amount in orders:
        graph = csr_array((rng.uniform(1, 4, len(ends)), ends.T), shape=(side**2, side**2))
        before = dijkstra(graph, indices=source, return_predecessors=True)[1].tolist()
        while node != source:
            loads[before[node], node] += amount
            node = before[node]
    capacities = [math.ceil(1.05 * load) or int(rng.integers(5, 31)) for load in loads.values()]
    return replace(network, arcs=[replace(a, capacity=c) for a, c in zip(network.arcs, capacities)])
