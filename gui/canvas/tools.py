"""Declares the drawing tools."""

from typing import Literal, NamedTuple

from gui.state.commands import NodeKind

ToolName = NodeKind | Literal["select", "arc", "order", "pan"]


class Tool(NamedTuple):
    """A drawing tool's name, shortcut key and hint."""

    title: str
    key: str
    tip: str


TOOLS: dict[ToolName, Tool] = {
    "select": Tool("Select", "V", "drag a node to move it, or onto another node to draw an arc"),
    "source": Tool("Source", "S", "click to place a source, then type its supply"),
    "sink": Tool("Sink", "T", "click to place a sink, then type its demand"),
    "node": Tool("Node", "N", "click to place a transit node"),
    "arc": Tool("Arc", "A", "drag from a node and type the capacity; Shift makes a two-way link"),
    "order": Tool("Order", "E", "drag from one node to another and type the amount"),
    "pan": Tool("Pan", "H", "drag to move the view; Space or the middle button pans with any tool"),
}
