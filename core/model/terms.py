"""The words that settings and results are made of. They are plain strings, as in the files."""

from typing import Literal

Method = Literal["best", "exact", "dgg", "dgg-lower", "paper"]
Objective = Literal["congestion", "violation", "cost", "deviation"]
Side = Literal["sinks", "sources"]
SideChoice = Side | Literal["auto"]
Fit = Literal["fits", "split-flow-overloads", "proved-not-to-fit", "none-found"]
Proof = Literal["split-flow", "widest-paths", "solver"]
# What made a result: a method, or nothing but the network's own plan.
Origin = Method | Literal["plan"]

SEARCHING_METHODS: tuple[Method, ...] = ("best", "exact")
