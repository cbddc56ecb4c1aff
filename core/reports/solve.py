"""Says what a routing means."""

from core.model.amounts import percent_text, ratio, short_text
from core.model.network import Network
from core.model.results import Routing
from core.model.terms import Proof
from core.model.wording import counted
from core.reports.facts import overloaded_arcs
from core.reports.lines import Figures, amount_text, path_lines, section

_PROOFS: dict[Proof, str] = {
    "split-flow": "split flow",
    "widest-paths": "the widest path of each pair",
    "solver": "the exact model",
}


def headline(network: Network, routing: Routing) -> str:
    return f"{_fit_text(network, routing)}{_objective_text(routing)}."


def bound_text(routing: Routing) -> str:
    if routing.lower_bound is None:
        return "not known yet"
    spell = percent_text if routing.objective == "congestion" else short_text
    proof = f", by {_PROOFS[routing.proof]}" if routing.proof and routing.lower_bound else ""
    least = f"{routing.objective} at least {spell(routing.lower_bound)}"
    if not routing.gap and not routing.optimal:
        return f"{least}{proof}, at this violation; a lower violation may exist"
    return f"{least}{proof}; gap {percent_text(routing.gap or 0)}"


def figures(routing: Routing) -> Figures:
    amounts = {
        "Congestion": routing.congestion,
        "Split flow": routing.fractional_congestion,
        "Violation": routing.violation,
        "Cost": routing.cost,
        "Deviation": routing.deviation if routing.objective == "deviation" else None,
    }
    return [(name, amount_text(value)) for name, value in amounts.items() if value is not None]


def details(network: Network, routing: Routing) -> list[str]:
    return [*path_lines(network, routing.paths), *_overloads(network, routing)]


def _overloads(network: Network, routing: Routing) -> list[str]:
    rows = []
    for arc in overloaded_arcs(network, routing):
        load, capacity = routing.loads[arc], network.arcs[arc].capacity or 1
        amounts = map(amount_text, (load, capacity, load - capacity))
        rows.append(
            (f"{arc}: {network.arc_name(arc)}", *amounts, percent_text(ratio(load, capacity)))
        )
    return section(("Overloaded arc", "Load", "Capacity", "Violation", "Utilisation"), rows)


def _fit_text(network: Network, routing: Routing) -> str:
    fullest, split = percent_text(routing.congestion), percent_text(routing.fractional_congestion)
    by_congestion = routing.objective == "congestion"
    if routing.congestion <= 1:
        text = f"Fits: the fullest arc is at {fullest}"
        if by_congestion and routing.optimal:
            return f"{text}, and no routing does better"
        least = percent_text(routing.lower_bound or 0)
        return f"{text}; no routing gets below {least}" if by_congestion else text
    text = f"{counted(len(overloaded_arcs(network, routing)), 'arc')} overloaded, up to {fullest}"
    if routing.fit == "split-flow-overloads":
        return f"{text}; no split flow fits either: it needs {split}"
    if routing.fit == "proved-not-to-fit":
        return f"{text}; proved not to fit unsplit, though split flow fits at {split}"
    return f"{text}; no routing that fits found yet, though split flow fits at {split}"


def _objective_text(routing: Routing) -> str:
    if routing.objective == "congestion" or (
        routing.objective == "violation" and not routing.violation
    ):
        return ""
    text = f". {routing.objective.capitalize()} {short_text(getattr(routing, routing.objective))}"
    if routing.optimal:
        return f"{text}, the least possible"
    return f"{text}, at least {short_text(routing.lower_bound)}" if routing.lower_bound else text
