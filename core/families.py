"""Generates networks from a few parameters: the paper's two families, and a random mesh."""

import math
import random
from fractions import Fraction

from core.model.errors import InputError
from core.model.items import Arc, Node
from core.model.network import Network


def tightness(q: int, k: int) -> Network:
    """The paper's family of networks on which the bound on the violation is tight.

    The split flow fits and each sink has k + 1 sources, yet the least violation is 1 - (k + 1)/q.
    Raises `InputError` unless k >= 0 and q >= max(3, k + 2).
    """
    if k < 0 or q < max(3, k + 2):
        raise InputError("q must be at least 3, and at least k + 2")
    share, gap = Fraction(1, q), max(150, 20 * min(q - k, 13))
    nodes, arcs = [], []
    for j in range(1, q + 1):
        nodes += [Node(f"s{j}", (k - q) * share, 0, gap * j), Node(f"t{j}", 1, 300, gap * j)]
        arcs += [Arc(f"s{j}", f"t{j}", share)] * (q - k)
    for i in range(1, k + 1):
        x, y = 300 + q * gap // 3, round(gap * (0.5 + q * (i - 0.5) / k))
        nodes += [Node(f"v{i}", 0, x, y), Node(f"s{q + i}", -1, x + 160, y)]
        arcs += [Arc(f"s{q + i}", f"v{i}", 1)]
        arcs += [Arc(f"v{i}", f"t{j}", share) for j in range(1, q + 1)]
    return Network(nodes, arcs, f"The bound is tight (q = {q}, k = {k})")


def cost_of_confluence(q: int) -> Network:
    """The paper's family of networks on which confluent paths force an overload.

    A routing fits, but one whose paths to each sink are confluent has violation 1 - 1/q. Raises
    `InputError` unless q >= 2.
    """
    if q < 2:
        raise InputError("q must be at least 2")
    step, middle, last = max(220, 40 * q), 55 * (q + 1), f"t{q + 1}"
    nodes, arcs = [Node("c", 0, step, middle), Node(last, 1, 3 * step, middle)], []
    for i in range(1, q + 1):
        nodes += [
            Node(f"s{i}", -1, 0, 110 * i),
            Node(f"t{i}", Fraction(q - 1, q), 2 * step, 110 * i),
        ]
        arcs += [Arc(f"s{i}", "c", 1), Arc("c", f"t{i}", 1), Arc(f"t{i}", last, 1)]
    return Network(nodes, arcs, f"The cost of confluence (q = {q})")


def random_network(nodes: int, sources: int, sinks: int, seed: int) -> Network:
    """A connected mesh of two-way links. The same parameters give the same network."""
    if min(sources, sinks) < 1 or sources + sinks > nodes:
        raise InputError("there must be a source and a sink, and a node for each of them")
    pick, width = random.Random(seed), math.ceil(math.sqrt(nodes * 1.5))
    terminals = pick.sample(range(nodes), sources + sinks)
    demand = {sink: pick.randint(5, 40) + sources // sinks for sink in terminals[sources:]}
    cuts = [0, *sorted(pick.sample(range(1, sum(demand.values())), sources - 1))]
    for source, low, high in zip(terminals, cuts, [*cuts[1:], sum(demand.values())]):
        demand[source] = low - high
    made = []
    for v in range(nodes):
        x, y = (160 * place + pick.randint(-30, 30) for place in (v % width, v // width))
        own = demand.get(v, 0)
        made.append(Node(f"{'s' if own < 0 else 't' if own else 'n'}{v + 1}", own, x, y))
    arcs = []
    for v in range(1, nodes):
        earlier = [u for u, there in ((v - 1, v % width), (v - width, v >= width)) if there]
        if len(earlier) == 2 and pick.random() < 0.2:
            earlier = [pick.choice(earlier), v - width - 1]
        for u in earlier:
            capacity = 10 * pick.randint(4, 10)
            arcs += [Arc(made[u].id, made[v].id, capacity), Arc(made[v].id, made[u].id, capacity)]
    return Network(made, arcs, f"Random network (seed {seed})")
