"""Small networks for tests."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

import networkx as nx

from core import Arc, Network, Node, load, solve, to_networkx
from resources import EXAMPLES


def network(demands, *arcs, places=None, **more):
    """Arcs are (source, target, capacity, cost, flow); nodes without a demand are implied."""
    ids = dict.fromkeys([*demands, *(end for arc in arcs for end in arc[:2])])
    places = places or {id: (220 * (n // 2), 180 * (n % 2) + 30 * n) for n, id in enumerate(ids)}
    nodes = [Node(id, demands.get(id, 0), *places[id]) for id in ids]
    return Network(nodes, [Arc(*arc) for arc in arcs], **more)


def theory(name):
    return load(EXAMPLES / "theory" / f"{name}.json")


def random_flow(seed):
    """A network with a given flow: the sum of random paths, with parallel arcs and cycles."""
    rng = random.Random(seed)
    size, unit = rng.randint(3, 12), rng.choice([1, 1, 3, 10])
    flow, demand = Counter(), Counter()
    for _ in range(rng.randint(1, 14)):
        stops = rng.sample(range(size), rng.randint(2, min(size, 5)))
        if seed % 4:
            stops.sort()
        amount = Fraction(rng.randint(1, rng.choice([2, 12])), unit)
        demand[stops[0]] -= amount
        demand[stops[-1]] += amount
        for tail, head in pairwise(stops):
            flow[tail, head, rng.random() < 0.2] += amount
    arcs = [Arc(tail, head, x, flow=x) for (tail, head, _), x in flow.items()]
    return Network([Node(v, demand[v]) for v in range(size)], arcs)


def random_mesh(seed, sources=None, sinks=None, capacity=(5, 40), demand=(1, 20), size=None):
    """A strongly connected network with costs, a few unlimited arcs and no given flow."""
    rng = random.Random(seed)
    sources, sinks = sources or rng.randint(1, 3), sinks or rng.randint(1, 5)
    size = size or sources + sinks + rng.randint(0, 4)
    ends = [(v, (v + 1) % size) for v in range(size)]
    ends += [tuple(rng.sample(range(size), 2)) for _ in range(size * 2)]
    order = rng.sample(range(size), sources + sinks)
    balance = Counter({sink: rng.randint(*demand) for sink in order[sources:]})
    weights = [rng.randint(1, 5) for _ in range(sources)]
    total = sum(balance.values())
    for source, weight in zip(order, weights):
        balance[source] = -Fraction(total * weight, sum(weights))
    arcs = [
        Arc(*pair, None if rng.random() < 0.05 else rng.randint(*capacity), rng.randint(1, 5))
        for pair in ends
    ]
    return Network([Node(v, balance[v]) for v in range(size)], arcs)


def tight(seed, largest, sources=None, sinks=8, times=1):
    """A mesh that a split flow just fits `times` over, with capacities of 60 and more."""
    mesh = random_mesh(seed, sources, sinks, demand=(max(largest // 3, 1), largest))
    flow = solve(mesh, method="dgg").fractional
    arcs = [replace(a, capacity=max(Fraction(x, times), 60)) for a, x in zip(mesh.arcs, flow)]
    return replace(mesh, arcs=arcs)


def every_routing(given):
    """Each way to choose one simple path for every sink of a network with one source."""
    graph = to_networkx(given)
    graph.remove_edges_from(
        [(a.source, a.target, n) for n, a in enumerate(given.arcs) if a.capacity == 0]
    )
    (source,) = (node.id for node in given.nodes if node.demand < 0)
    sinks = [node for node in given.nodes if node.demand > 0]
    for paths in product(*(list(nx.all_simple_edge_paths(graph, source, t.id)) for t in sinks)):
        loads = [0] * len(given.arcs)
        for sink, path in zip(sinks, paths):
            for _, _, arc in path:
                loads[arc] += sink.demand
        yield loads


JOINED = network(
    {"a": -6, "b": -4, "t": 10},
    *(("a", "m", 8), ("b", "m", 5), ("m", "t", 8)),
    places={"a": (0, 0), "b": (0, 200), "m": (250, 100), "t": (500, 100)},
)
