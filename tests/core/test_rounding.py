"""The guarantees of the Modified DGG algorithm, checked here without the product's verifier."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

from core import Arc, Network, Node, solve
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.rounding import round_flow
from core.solvers.problem.features import stated
from core.solvers.tasks.solve.given_flow import given_flow
from tests.networks import network, random_flow, random_mesh, theory


class Tally(Observer):
    def __init__(self):
        self.seen = Counter()

    def found_cycle(self, cycle):
        self.seen["cycles"] += 1

    def found_digraph(self, digraph, chosen):
        self.seen["digraphs"] += 1

    def split(self, piece, part):
        self.seen["splits"] += 1


def assert_confluent_forest(problem, paths, side):
    onward, pairs = {}, nx.MultiGraph()
    for source, sink, _, arcs in paths:
        pairs.add_edge(source, sink)
        for arc in arcs:
            at = (sink, problem.tails[arc]) if side == "sinks" else (source, problem.heads[arc])
            assert onward.setdefault(at, arc) == arc
    assert not paths or nx.is_forest(pairs)


@pytest.mark.parametrize("lower", [False, True])
@pytest.mark.parametrize("side", ["sinks", "sources"])
def test_bounds_confluence_and_forest_hold_on_seeded_flows(side, lower):
    tally = Tally()
    for seed in range(1500):
        problem = stated(random_flow(seed))
        flow = given_flow(problem).total()
        paths = round_flow(problem, flow, side=side, lower=lower, observer=tally).paths
        load, received = Counter(), Counter()
        for source, sink, amount, arcs in paths:
            received.update({sink: amount, source: -amount})
            load.update(dict.fromkeys(arcs, amount))
        assert [received[v] for v in range(len(problem.demand))] == problem.demand
        slack = max(problem.demand) if side == "sinks" else -min(problem.demand)
        assert load.keys() <= flow.on.keys()
        for arc, whole in flow.on.items():
            x = Fraction(whole, flow.unit)
            assert load[arc] > x - slack if lower else load[arc] < x + slack
        assert_confluent_forest(problem, paths, side)
    assert min(tally.seen[kind] for kind in ("cycles", "digraphs", "splits")) > 500


@pytest.mark.parametrize("parts", [2, 3, 7])
def test_more_paths_per_pair_divide_the_slack(parts):
    for seed in range(150):
        given = random_flow(seed)
        routing = solve(given, method="dgg", side="sinks", paths_per_pair=parts)
        slack = Fraction(max(node.demand for node in given.nodes), parts)
        assert routing.slack == slack
        assert all(
            not load or load < x + slack for load, x in zip(routing.loads, routing.fractional)
        )
        assert max(Counter((p.source, p.sink) for p in routing.paths).values(), default=0) <= parts


def test_congestion_stays_below_the_stated_bound():
    for seed in range(200):
        given = random_mesh(seed)
        routing = solve(given, method="dgg")
        smallest = min(arc.capacity for arc in given.arcs if arc.capacity)
        assert routing.congestion < routing.fractional_congestion + Fraction(
            routing.slack, smallest
        )


def test_auto_takes_the_side_with_the_smaller_slack():
    gathering = network({"a": -1, "b": -1, "c": -1, "t": 3}, *((v, "t") for v in "abc"))
    spreading = network({"a": 1, "b": 1, "c": 1, "s": -3}, *(("s", v) for v in "abc"))
    assert [solve(n, method="dgg").side for n in (gathering, spreading)] == ["sources", "sinks"]


def test_confluence_costs_three_quarters():
    routing = solve(theory("cost-of-confluence"), method="dgg", side="sinks")
    assert routing.violation == Fraction(3, 4)
    assert not routing.optimal


def test_a_long_path_needs_no_recursion():
    count = 20_000
    nodes = [Node(v, {0: -1, count: 1}.get(v, 0)) for v in range(count + 1)]
    routing = solve(Network(nodes, [Arc(v, v + 1, 2) for v in range(count)]), method="dgg")
    assert [len(path.arcs) for path in routing.paths] == [count]


def test_a_given_flow_is_the_one_rounded_after_its_cycles_are_cancelled():
    arcs = ("s", "t", 9, 1, 0), ("s", "m", 1, 5, 7), ("m", "s", 1, 1, 2), ("m", "t", 1, 5, 5)
    routing = solve(network({"s": -5, "t": 5}, *arcs), method="dgg")
    assert routing.fractional == (0, 5, 0, 5)
    assert routing.paths[0].arcs == (1, 3)
    assert routing.fractional_congestion == Fraction(1, 2)
