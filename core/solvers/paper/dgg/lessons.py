"""The explanations that a walk through the rounding gives when a term first occurs.

The marks for parallel arcs are here too, since the captions and the drawing must agree on them.
"""

from collections import Counter
from typing import Literal

from core.model.items import NodeId
from core.model.network import Network

Term = Literal["idea", "reversal", "singular", "cycle", "shift", "digraph", "split", "outcome"]

LESSONS: dict[Term, str] = {
    "idea": (
        "The idea: a split flow, like any maximum flow, may spread over many paths. To get single "
        "paths, each sink walks backwards along the flow and takes its amount off every arc that "
        "it crosses. Once it reaches a source, the way it came is its path. When no sink can move, "
        "flow is shifted round a cycle until one can. The shifts stay so small that every load "
        "ends near its split flow. A sink may be split into parts on the way, each served by "
        "another source on a path of its own."
    ),
    "reversal": "Here all arcs are reversed first, so each source plays the part of a sink.",
    "singular": (
        "An arc is singular (dashed) if the flow has no choice left beyond it: from its head on, "
        "no node has two ways out. A sink may cross a singular arc only if the arc carries exactly "
        "the sink's amount. That empties the arc, and so bounds its load."
    ),
    "cycle": (
        "An alternating cycle follows the flow forward to its end, runs backward over singular "
        "arcs to a node with another way out, goes forward again, and so on until it closes. It is "
        "nice if it changes no source's supply."
    ),
    "shift": (
        "A shift moves flow from one side of the cycle to the other. Every node still sends and "
        "receives the same net amount, but the flow gathers on fewer arcs, until one carries "
        "enough for a sink to cross it."
    ),
    "digraph": (
        "A singular digraph is a tree of singular arcs from some sources to one node. Its flow has "
        "nowhere else to go, so it is handed out to the sinks that stand in it."
    ),
    "split": (
        "A sink may be split into parts when a source cannot cover it. The routing is still "
        "unsplittable, since that asks for one path for each source-sink pair, not for each sink."
    ),
    "outcome": (
        "This routing comes from the paper's rounding alone, which promises only that bound and "
        "may overload an arc. Solve normally searches further, for your goal and within your pins "
        "and rules, so its routing may differ. The steps leave your plan as it was."
    ),
}


def parallel_marks(network: Network) -> dict[int, str]:
    """Returns "#1", "#2" and so on for the arcs that have a parallel arc, by their positions."""
    seen: Counter[tuple[NodeId, NodeId]] = Counter()
    marks = {}
    for position, arc in enumerate(network.arcs):
        if network.arc_counts[ends := (arc.source, arc.target)] > 1:
            seen[ends] += 1
            marks[position] = f"#{seen[ends]}"
    return marks
