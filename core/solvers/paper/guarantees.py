"""States what the rounding guarantees for one network, in that network's numbers."""

from core.model.amounts import percent_text, ratio
from core.solvers.exact.measures import Loads
from core.solvers.flows.flow_graph import Flow
from core.solvers.paper.rounding import Rounding
from core.solvers.problem.problem import Problem


def rounding_guarantee(
    problem: Problem, flow: Flow, rounding: Rounding, lower: bool, paths_per_pair: int
) -> str:
    if not rounding.paths:
        return "There is no demand to route."
    slack = f"{problem.text(rounding.slack)} (the largest "
    slack += "demand" if rounding.side == "sinks" else "supply"
    slack += f" divided by {paths_per_pair})" if paths_per_pair > 1 else ")"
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
