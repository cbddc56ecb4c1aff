"""States a network as a problem. Each feature is a module whose `write` sets a few primitives."""

from dataclasses import replace

from core.model.items import upgrade_cost_of
from core.model.network import Network
from core.model.tasks import task_named
from core.model.terms import Rule
from core.solvers.problem.features import (
    fixed_costs,
    max_open,
    minimums,
    node_values,
    orders,
    pins,
    products,
    shortfall,
    single_source,
    whole_units,
)
from core.solvers.problem.pair_limits import PairLimits
from core.solvers.problem.primitives import Statement
from core.solvers.problem.problem import Problem, in_whole_numbers

# Those that add nodes to the graph come before those that add terminals.
FEATURES = (node_values, fixed_costs, shortfall, products, orders)
RULES = {
    "whole_units": whole_units,
    "single_source": single_source,
    "pins": pins,
    "max_open": max_open,
    "keep_minimums": minimums,
}


def stated(network: Network, ignored: tuple[Rule, ...] = ()) -> Problem:
    """Returns the problem of the network's task. Raises `NoRoutingError` if rules plainly clash."""
    statement = replace(_plain(network), ignored=ignored)
    for feature in (*FEATURES, *(RULES[rule] for rule in network.rules if rule not in ignored)):
        statement = feature.write(statement)
    return in_whole_numbers(statement)


def _plain(network: Network) -> Statement:
    settings, positions = network.settings, network.positions
    return Statement(
        tails=[positions[arc.source] for arc in network.arcs],
        heads=[positions[arc.target] for arc in network.arcs],
        demand=[node.demand for node in network.nodes],
        surplus=network.surplus or not task_named(settings.task).ships_all_supply,
        capacity=[arc.capacity for arc in network.arcs],
        cost=[arc.cost for arc in network.arcs],
        upgrade_cost=[upgrade_cost_of(arc) for arc in network.arcs],
        pairs=PairLimits(settings.paths_per_pair if settings.task == "solve" else 1),
        network=network,
        nodes=network.nodes,
        items=network.arcs,
        exits=positions,
        inner_arcs={},
    )
