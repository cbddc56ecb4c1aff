"""The names of methods, objectives, proofs and rules. They are plain strings, as in the files."""

from typing import Literal

Method = Literal["best", "exact", "dgg", "dgg-lower", "paper"]
Objective = Literal["congestion", "violation", "cost", "deviation", "changes", "upgrade"]
Goal = Literal["congestion", "violation", "cost", "deviation", "moved", "upgrade"]
Side = Literal["sinks", "sources"]
SideChoice = Side | Literal["auto"]
Fit = Literal["fits", "split-flow-overloads", "proved-not-to-fit", "none-found"]
Proof = Literal[
    "split-flow", "whole-loads", "widest-paths", "arc-prices", "cost-shares", "plan", "solver"
]
Rule = Literal["whole_units", "single_source", "pins", "max_open", "keep_minimums"]
# What an alternative routing drops (a rule or the plan), or minimises instead (the cost).
Change = Rule | Literal["plan", "cost"]
# What made a result: a method, or nothing but the network's own plan.
Origin = Method | Literal["plan"]

# The rules about a routing as a whole, which only the task "solve" keeps.
DESIGN_RULES: tuple[Rule, ...] = ("max_open", "keep_minimums")
SEARCHING_METHODS: tuple[Method, ...] = ("best", "exact")
PAPERS_METHODS: tuple[Method, ...] = ("dgg", "dgg-lower", "paper")

# Each objective minimises these goals in lexicographic order.
GOALS: dict[Objective, tuple[Goal, ...]] = {
    "congestion": ("congestion",),
    "violation": ("violation",),
    "cost": ("violation", "cost"),
    "deviation": ("deviation",),
    "changes": ("violation", "moved", "cost"),
    "upgrade": ("upgrade", "cost"),
}


def main_goal(objective: Objective) -> Goal:
    """The figure that a result's `lower_bound` and `gap` are about."""
    return "moved" if objective == "changes" else objective
