"""The steps of a rounding, for following it on the drawing. Arcs are positions in the network."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.model.amounts import Amount
from core.model.items import NodeId
from core.model.results import Path, Routing
from core.model.terms import Side

StepKind = Literal["start", "move", "cycle", "augment", "digraph", "split", "emptied", "end"]


class Standing(NamedTuple):
    """The position of a sink during the rounding: `amount` of it has moved back to `node`."""

    sink: NodeId
    node: NodeId
    amount: Amount


@dataclass(frozen=True, kw_only=True)
class Step:
    """The state after one step. `lesson` explains the terms that first occur in it."""

    kind: StepKind
    sentence: str
    lesson: str
    finished: tuple[Path, ...]
    flow: dict[int, Amount]
    standings: tuple[Standing, ...]
    walked: tuple[int, ...]  # the arcs that the sinks still under way have crossed
    singular: tuple[int, ...]
    forward: tuple[int, ...]
    backward: tuple[int, ...]
    digraph: tuple[int, ...]


class Walkthrough(NamedTuple):
    """A routing, with the steps of the rounding that produced it.

    A long run keeps only its first steps and its last one, and is then not `complete`.
    """

    routing: Routing
    steps: list[Step]
    complete: bool


def slack_name(side: Side, paths_per_pair: int) -> str:
    """Names the amount within which the rounding keeps each load of its split flow."""
    largest = "largest demand" if side == "sinks" else "largest supply"
    return largest if paths_per_pair == 1 else f"{largest} / {paths_per_pair}"
