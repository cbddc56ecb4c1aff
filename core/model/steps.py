"""The steps of a rounding, for following it on the drawing. Arcs are positions in the network."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.model.amounts import Amount
from core.model.items import NodeId
from core.model.results import Routing

StepKind = Literal["start", "move", "cycle", "augment", "digraph", "split", "emptied", "end"]


class Standing(NamedTuple):
    """`amount` of a sink has travelled back as far as `node`."""

    sink: NodeId
    node: NodeId
    amount: Amount


@dataclass(frozen=True, kw_only=True)
class Step:
    kind: StepKind
    sentence: str
    flow: dict[int, Amount]
    standings: tuple[Standing, ...]
    singular: tuple[int, ...]
    forward: tuple[int, ...]
    backward: tuple[int, ...]
    digraph: tuple[int, ...]


class Walkthrough(NamedTuple):
    """A long run keeps its first steps and its last one, and is then not `complete`."""

    routing: Routing
    steps: list[Step]
    complete: bool
