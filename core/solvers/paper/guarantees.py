"""States what the rounding guarantees for one network, in that network's numbers."""

from core.model.amounts import percent_text, ratio
from core.model.wording import listed
from core.solvers.exact.measures import Loads
from core.solvers.flows.flow_graph import Flow
from core.solvers.paper.rounding import Rounding
from core.solvers.problem.parts import parts_of
from core.solvers.problem.problem import Problem


def rounding_guarantee(
    problem: Problem, flow: Flow, rounding: Rounding, lower: bool, paths_per_pair: int
) -> str:
    if not rounding.slack:
        return "Every route is pinned." if rounding.paths else "There is no demand to route."
    reason = "the largest demand" if rounding.side == "sinks" else "the largest supply"
    reason += f" divided by {paths_per_pair}" if paths_per_pair > 1 else ""
    if problem.placements:
        parts = parts_of(problem)
        of_products = [f"{reason} of each product"] * any(not part.is_orders for part in parts)
        of_orders = ["the largest order from each node"] * any(part.is_orders for part in parts)
        reason = f"each is rounded alone, so the sum of {listed(of_products + of_orders)}"
    slack = f"{problem.text(rounding.slack)} ({reason})"
    if lower:
        return f"The rounding keeps every load above its split flow minus {slack}."
    text = f"The rounding keeps every load below its split flow plus {slack}."
    smallest = problem.least_capacity
    if smallest is None:
        return text
    start, step = Loads(problem, *flow).congestion(), ratio(rounding.slack, smallest)
    text += (
        f" With a smallest capacity of {problem.text(smallest)}, congestion stays below "
        f"{percent_text(start)} + {percent_text(step)} = {percent_text(start + step)}."
    )
    if step > 1:
        text += " That is loose, since the amount exceeds that capacity."
    return text
