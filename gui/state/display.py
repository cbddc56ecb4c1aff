"""The options for drawing a network. They are saved with it, or else follow from its size."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from core.formats.native.imported_entry import BACKDROPS
from core.layout import DENSE_ARCS_PER_NODE
from gui.state.document import Document, Edit

_MOST_PAIRS_IN_COLOUR = 14  # about as many as there are colours
_FEW_ARCS = 100
_DENSE_ARCS = 300
AUTOMATIC = "auto"
IMAGE_PLACE = "image_place"  # its left and top edge, and its width


class DisplayOption(NamedTuple):
    """The label of one display option, and the title of each of its values."""

    label: str
    choices: dict[str, str]


OPTIONS = {
    "colour": DisplayOption(
        "Colour", {"pair": "By pair", "source": "By source", "product": "By product"}
    ),
    "unused": DisplayOption(
        "Unused arcs", {"shown": "Shown", "faint": "Faint", "hidden": "Hidden"}
    ),
    "links": DisplayOption("Two-way links", {"apart": "Two arcs", "joined": "One line"}),
    "labels": DisplayOption("Labels", {"few": "Few", "some": "Some", "many": "Many"}),
    "lines": DisplayOption("Lines", {"thin": "Thin", "medium": "Medium", "thick": "Thick"}),
}


@dataclass(frozen=True)
class Display:
    """The display options in effect, whether the user chose them or they are automatic."""

    colour: str = "pair"
    unused: str = "shown"
    links: str = "apart"
    labels: str = "some"
    lines: str = "medium"
    unit: str = ""
    currency: str = ""
    backdrops: tuple[str, ...] = ()
    image_place: tuple[float, ...] = ()


def automatic(document: Document) -> Display:
    """Returns the display options that suit a network of this size."""
    arcs, is_small = document.arc_count, document.arc_count <= _FEW_ARCS
    is_dense = arcs > max(_DENSE_ARCS, DENSE_ARCS_PER_NODE * len(document.slot_of))
    totals, orders = document.totals, document.orders.count
    fewest_pairs = max(totals.terminal_count - 1, 0) + orders
    has_one_source = totals.source_count == 1 and not orders
    is_few = fewest_pairs <= (3 if has_one_source else 1) * _MOST_PAIRS_IN_COLOUR
    return Display(
        colour="product" if document.products else "pair" if is_few else "source",
        unused="shown" if is_small else "hidden" if is_dense else "faint",
        links="apart" if is_small else "joined",
    )


def display_of(document: Document) -> Display:
    """Returns the options in effect. An unknown value, as from a later version, is ignored."""
    saved = document.header.display
    chosen: dict[str, Any] = {
        name: saved[name]
        for name, option in OPTIONS.items()
        if str(saved.get(name)) in option.choices
    }
    if chosen.get("colour") == "product" and not document.products:
        del chosen["colour"]
    if isinstance(files := saved.get(BACKDROPS), list):
        chosen["backdrops"] = tuple(map(str, files))
    place = saved.get(IMAGE_PLACE)
    if isinstance(place, list) and [type(v) in (int, float) for v in place] == [True] * 3:
        chosen["image_place"] = tuple(place)
    header = document.header
    return replace(automatic(document), unit=header.unit, currency=header.currency, **chosen)


def set_display(document: Document, **values: Any) -> Edit:
    entries = {**document.header.display, **values}
    kept = {name: value for name, value in entries.items() if value not in (AUTOMATIC, [], None)}
    return Edit("Change display", header=replace(document.header, display=kept))
