"""Seeded networks of any size for the benchmarks."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, permutations, product

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from core import Arc, Network, Node, Order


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


def traffic(side, ends, count, seed=1):
    """A mesh with links of three speeds, and orders of very unequal size among some nodes."""
    chance, links = random.Random(seed), _links(side, np.random.default_rng(seed), ragged=True)
    mass = {node: chance.lognormvariate(0, 0.8) for node in chance.sample(range(side**2), ends)}
    orders = [
        Order(source, sink, math.ceil(20 * mass[source] * mass[sink] * chance.uniform(0.5, 1.5)))
        for source, sink in chance.sample(list(permutations(mass, 2)), count)
    ]
    amounts = [order.amount for order in orders]
    slowest = max(sum(amounts) // (2 * side), max(amounts))
    speeds = [chance.choice((1, 1, 2, 4)) for _ in range(len(links) // 2)] * 2
    nodes = [Node(v, 0, 120 * (v % side), 120 * (v // side)) for v in range(side**2)]
    arcs = [Arc(u, v, slowest * speed) for (u, v), speed in zip(links.tolist(), speeds)]
    return Network(nodes, arcs, orders=orders)


def one_cut(capacities, demands):
    """Parallel arcs from one source to a hub, and an unlimited arc from there to each sink."""
    nodes = [Node("s", -sum(demands)), Node("hub"), *(Node(n, d) for n, d in enumerate(demands))]
    arcs = [Arc("s", "hub", capacity) for capacity in capacities]
    return Network(nodes, arcs + [Arc("hub", sink) for sink in range(len(demands))])


def triplets(capacity, sinks, seed=1):
    """Demands that fill one arc exactly in threes, so a third as many rounds are enough."""
    chance, demands = random.Random(seed), []
    while len(demands) < sinks:
        first = chance.randint(int(0.38 * capacity), int(0.49 * capacity))
        second = chance.randint(capacity // 4, (capacity - first) // 2)
        demands += [first, second, capacity - first - second]
    chance.shuffle(demands)
    return one_cut([capacity], demands)


def depots(count, sinks, seed=1):
    """Depots behind one source, 90% full, with a lane to each sink that costs its length."""
    chance = random.Random(seed)
    demands = [chance.randint(5, 60) for _ in range(sinks)]
    place = {id: (chance.uniform(0, 100), chance.uniform(0, 100)) for id in range(-count, sinks)}
    capacity = math.ceil(sum(demands) / 0.9 / count)
    nodes = [Node(id, demands[id] if id >= 0 else 0, *place[id]) for id in place]
    arcs = [Arc("s", depot, capacity, 0) for depot in range(-count, 0)]
    for depot, sink in product(range(-count, 0), range(sinks)):
        arcs.append(Arc(depot, sink, None, round(math.dist(place[depot], place[sink]))))
    return Network([Node("s", -sum(demands)), *nodes], arcs)


def full_depots(count, sinks, seed=1):
    """Each sink has one source, and the supplies are just those of a hidden assignment."""
    chance = random.Random(seed)
    demands = [chance.randint(5, 60) for _ in range(sinks)]
    supplies = [0] * count
    for sink, demand in enumerate(demands):
        supplies[sink if sink < count else chance.randrange(count)] += demand
    return _assignment(chance, supplies, demands, surplus=False, per_unit=True)


def depots_by_the_load(count, sinks, seed=1):
    """Each sink has one source. A lane costs its length for the whole load, so rates are odd."""
    chance = random.Random(seed)
    demands = [chance.randint(5, 60) for _ in range(sinks)]
    supplies = [math.ceil(sum(demands) / 0.9 / count)] * count
    return _assignment(chance, supplies, demands, surplus=True, per_unit=False)


def _assignment(chance, supplies, demands, surplus, per_unit):
    amounts = {f"depot {n}": -supply for n, supply in enumerate(supplies)} | dict(
        enumerate(demands)
    )
    place = {id: (chance.uniform(0, 100), chance.uniform(0, 100)) for id in amounts}
    nodes, arcs = [Node(id, amount, *place[id]) for id, amount in amounts.items()], []
    for depot, sink in product(nodes[: len(supplies)], nodes[len(supplies) :]):
        length = round(math.dist(place[depot.id], place[sink.id]))
        arcs.append(Arc(depot.id, sink.id, None, Fraction(length, 1 if per_unit else sink.demand)))
    return Network(nodes, arcs, surplus=surplus, single_source=True)


def priced(side, sources, sinks, seed=1):
    """Eight random arcs from each node, and dear ones along a hidden routing that fits."""
    chance, size = random.Random(seed), side * side
    demand, arcs = [0] * size, []
    for rank in range(sinks):
        source, sink, amount = rank % sources, size - 1 - rank, chance.randint(200, 1500)
        demand[source] -= amount
        demand[sink] += amount
        stops = [source, *chance.sample(range(sources, size - sinks), 3), sink]
        arcs += [Arc(*ends, amount, 1000) for ends in pairwise(stops)]
    for tail in range(size):
        for head in chance.sample([node for node in range(size) if node != tail], 8):
            arcs.append(Arc(tail, head, chance.randint(1, 1000), chance.randint(1, 1000)))
    return Network([Node(node, demand[node]) for node in range(size)], arcs)


def with_varied_costs(network, seed=1):
    chance = random.Random(seed)
    return replace(network, arcs=[replace(a, cost=chance.randint(1, 100)) for a in network.arcs])
