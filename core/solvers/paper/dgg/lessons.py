"""The explanations that a walk through the rounding gives when a term first occurs."""

from typing import Literal

Term = Literal["idea", "reversal", "singular", "cycle", "digraph"]

LESSONS: dict[Term, str] = {
    "idea": (
        "The idea: a split flow, like any maximum flow, may spread over many paths. To get single "
        "paths, each sink walks backwards along the flow and takes its amount off every arc that "
        "it crosses. Once it reaches a source, the way it came is its path. When no sink can move, "
        "flow is shifted round a cycle until one can. The shifts stay so small that every load "
        "ends near its split flow."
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
    "digraph": (
        "A singular digraph is a tree of singular arcs from some sources to one node. Its flow has "
        "nowhere else to go, so it is handed out to the sinks that stand in it."
    ),
}
