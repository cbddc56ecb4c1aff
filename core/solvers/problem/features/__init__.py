"""States a network as a problem. Each feature is a module whose `write` sets a few primitives."""

from dataclasses import replace

from core.model.items import upgrade_cost_of
from core.model.network import Network
from core.model.tasks import task_named
from core.solvers.problem.features import (
    node_capacities,
    orders,
    pins,
    products,
    single_source,
    whole_units,
)
from core.solvers.problem.pair_limits import PairLimits
from core.solvers.problem.primitives import Statement
from core.solvers.problem.problem import Problem, in_whole_numbers

FEATURES = (node_capacities, products, orders)
RULES = (whole_units, single_source, pins)  # the paper's methods leave these out


def stated(network: Network, keeps_rules: bool = True) -> Problem:
    """Returns the problem of the network's task. Raises `NoRoutingError` if rules plainly clash."""
    statement = replace(_plain(network), ignored=() if keeps_rules else network.rules)
    for feature in (*FEATURES, *RULES) if keeps_rules else FEATURES:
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
