"""Reads the split flow that a network gives on its arcs."""

from collections import defaultdict

from core.model.amounts import Amount, common_denominator, full_text, magnitude
from core.model.errors import GivenFlowError
from core.model.items import Node, NodeId
from core.solvers.flows.acyclic import without_cycles
from core.solvers.flows.flow_graph import Flow
from core.solvers.flows.split_flow import SplitFlow
from core.solvers.problem.problem import Problem


def given_flow(problem: Problem) -> SplitFlow:
    """Returns the network's own flow, checked against the balances, with its cycles cancelled."""
    network = problem.network
    if not problem.has_cuts:
        raise GivenFlowError(
            "A given flow does not say what each order or product takes, or what goes short. Clear "
            "the arcs' given flow, or do without those."
        )
    amounts = {position: arc.flow for position, arc in enumerate(network.arcs) if arc.flow}
    received: dict[NodeId, Amount] = defaultdict(int)
    entering: dict[NodeId, Amount] = defaultdict(int)
    for position, amount in amounts.items():
        arc = network.arcs[position]
        if 0 in (
            arc.capacity,
            network.node(arc.source).capacity,
            network.node(arc.target).capacity,
        ):
            raise GivenFlowError(
                f"The given flow puts {full_text(amount)} on arc {position} "
                f"({network.arc_name(position)}), which is closed.",
                arcs=[position],
            )
        entering[arc.target] += amount
        received[arc.target] += amount
        received[arc.source] -= amount
    for node in network.nodes:
        net = received[node.id]
        if net != node.demand and not (problem.surplus and node.demand < net <= 0):
            raise GivenFlowError(_imbalance(node, net), nodes=[node.id])
    for position, node in enumerate(network.loaded_nodes, len(network.arcs)):
        if through := entering[node.id] + max(-received[node.id], 0):
            amounts[position] = through
    unit = common_denominator(amount * problem.scale for amount in amounts.values())
    whole = {arc: int(amount * problem.scale * unit) for arc, amount in amounts.items()}
    return SplitFlow.of_one_commodity(problem, without_cycles(problem, Flow(whole, unit)))


def _imbalance(node: Node, net: Amount) -> str:
    if net:
        more = "more arrives than leaves" if net > 0 else "more leaves than arrives"
        found = f"{full_text(magnitude(net))} {more}"
    else:
        found = "as much leaves as arrives"
    kind = "demand" if node.demand > 0 else "supply"
    wanted = f"its {kind} is {full_text(magnitude(node.demand))}"
    wanted = wanted if node.demand else "it has no supply or demand"
    return f"The given flow breaks the balance at {node.name}: {found}, but {wanted}."
