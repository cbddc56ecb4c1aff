"""Routes all demand: the fractional flow, then its rounding."""

from core.model.network import Network
from core.model.results import Routing
from core.solvers.control import Control
from core.solvers.flow_graph import FlowGraph, Limits
from core.solvers.fractional import cheap_flow, least_congestion, require_balance
from core.solvers.given_flow import given_flow
from core.solvers.guarantees import rounding_guarantee
from core.solvers.measures import Loads, per_arc
from core.solvers.problem import Problem
from core.solvers.rounding import round_flow


def route_all(
    network: Network,
    *,
    method: str,
    side: str,
    paths_per_pair: int,
    surplus: bool,
    control: Control,
) -> Routing:
    problem = Problem.of(network, surplus)
    require_balance(problem)
    control.say("Finding the least congestion of a split flow")
    graph = FlowGraph(problem)
    least = least_congestion(graph)
    flow = given_flow(problem) if network.has_flow else cheap_flow(graph, Limits(least.value))
    control.say("Rounding the flow to one path per pair")
    lower = method == "dgg-lower"
    rounding = round_flow(problem, flow, side=side, lower=lower, paths_per_pair=paths_per_pair)
    loads = Loads.of(problem, rounding.routes)
    return Routing(
        method=method,
        paths=problem.paths(rounding.routes),
        loads=per_arc(problem, loads.on, loads.unit),
        fractional=per_arc(problem, *flow),
        congestion=loads.congestion(),
        violation=problem.unscaled(loads.violation()),
        cost=problem.unscaled_cost(loads.cost()),
        fractional_congestion=least.value,
        side=rounding.side,
        paths_per_pair=paths_per_pair,
        optimal=loads.congestion() == least.value,
        surplus=surplus,
        bottleneck=least.cut.bottleneck(problem) if least.cut else None,
        slack=problem.unscaled(rounding.slack),
        explanation=rounding_guarantee(problem, flow, rounding, lower, paths_per_pair),
        seconds=control.elapsed,
    )
