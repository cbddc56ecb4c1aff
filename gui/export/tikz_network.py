"""Writes a LaTeX document whose picture has named nodes and styles, so that it can be edited."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from gui.canvas.geometry import LANE, normals
from gui.canvas.labels import Label
from gui.canvas.shapes import line_weight, sidesteps
from gui.canvas.viewport import Floats, Slots
from gui.export.latex_text import PREAMBLE, latex
from gui.export.pages import Page
from gui.export.tikz import POINTS_PER_PIXEL, TikzSurface, length

_MOST_NODES = 800
_FARTHEST = 3000  # pixels; TeX cannot hold much larger lengths
_SHAPES = {-1: ("source", 1.7), 0: ("transit", 2.0), 1: ("sink", 2.36)}  # their sizes in radii
_STYLES = r"""\tikzset{{
  every node/.style={{inner sep=0pt,font=\sffamily\fontsize{{{size:g}}}{{{skip:g}}}\selectfont}},
  source/.style={{rectangle,fill=sourcecolour}},
  sink/.style={{diamond,fill=sinkcolour}},
  transit/.style={{circle,fill=papercolour,draw=arccolour,line width=1pt}},
  arc/.style={{draw=barecolour,line width=0.9pt}},
  ribbon/.style 2 args={{draw=#1,line width=#2}},
  direction/.style={{tips,-{{Stealth[length=7pt,color=#1]}}}},
  ring/.style={{circle,draw=#1,line width=2pt}},
  caption/.style={{align=center,inner sep=1.5pt,text=textcolour}},
  overload/.style={{caption,fill=alarmcolour}},
  leader/.style={{draw=textcolour,line width=0.5pt}},
}}"""


class _Band(NamedTuple):
    """One coloured stroke along an arc, `offset` to the side of its centre line."""

    arc: int
    colour: str
    width: float
    offset: float = 0
    dashed: bool = False


def tikz_document(pages: Iterable[Page]) -> str:
    pictures, (width, height) = [], (0, 0)
    for page in pages:
        width, height = page.viewport.width, page.viewport.height
        height += page.caption_height
        pictures.append("\n".join(_Picture(page).lines()))
    lines = [
        r"\documentclass{article}",
        r"\usepackage{tikz}",
        r"\usetikzlibrary{arrows.meta,backgrounds,calc,shapes.geometric}",
        rf"\usepackage[papersize={{{length(width)},{length(height)}}},margin=0pt]{{geometry}}",
        r"\pagestyle{empty}\setlength\topskip{0pt}",
        r"\begin{document}",
        "\n\\newpage\n".join(pictures),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


class _Picture:
    """Writes one page as a `tikzpicture`, with plain paths if it is too large to edit."""

    def __init__(self, page: Page) -> None:
        self._page, self._renderer, self._viewport = page, page.renderer, page.viewport
        self._geometry, self._overlay = page.renderer.geometry, page.renderer.overlay
        self._weight = line_weight(self._geometry, self._viewport, self._overlay)
        self._surface, theme = TikzSurface(page.renderer.lettering), page.renderer.theme
        self._names: dict[int, str] = {}
        self._own_colours = {
            "sourcecolour": theme.source,
            "sinkcolour": theme.sink,
            "papercolour": theme.paper,
            "arccolour": theme.arc,
            "textcolour": theme.text,
            "alarmcolour": theme.alarm,
        }

    def lines(self) -> Iterator[str]:
        renderer, viewport, unit = self._renderer, self._viewport, f"{POINTS_PER_PIXEL}pt"
        nodes, arcs = renderer.in_view(viewport)
        renderer.prepare(viewport, nodes, arcs)
        nodes = np.union1d(nodes, self._geometry.ends[arcs])
        is_near = (
            np.abs(viewport.to_screen(self._geometry.points[nodes])).max(initial=0) < _FARTHEST
        )
        if len(nodes) <= _MOST_NODES and is_near and not self._page.lit:
            body = list(self._network(nodes, arcs))
        else:
            self._page.draw(self._surface)
            body = self._surface.commands
        size = renderer.lettering.fonts[0].pixelSize() * POINTS_PER_PIXEL
        colours = {**self._own_colours, "barecolour": renderer.bare_colour()}
        colours |= {name: colour for colour, name in self._surface.colours.items()}
        top = -self._page.caption_height
        yield "% To use the picture in another document, copy this environment and the libraries."
        yield rf"\noindent\begin{{tikzpicture}}[x={unit},y=-{unit},line join=round]"
        yield PREAMBLE
        for name, colour in colours.items():
            yield rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}"
        yield _STYLES.format(size=size, skip=1.25 * size)
        yield rf"\clip (0,{top}) rectangle ({viewport.width - 0.1:g},{viewport.height - 0.1:g});"
        yield from body
        if self._page.caption:
            style = f"anchor=west,text=textcolour,text width={length(viewport.width - 40)}"
            yield rf"\node[{style}] at (20,{top / 2:g}) {{{latex(self._page.caption)}}};"
        yield r"\end{tikzpicture}"

    def _network(self, nodes: Slots, arcs: Slots) -> Iterator[str]:
        renderer, viewport, surface = self._renderer, self._viewport, self._surface
        yield "% Nodes. Move one, and its arcs and labels follow."
        yield from self._nodes(nodes)
        yield r"\begin{scope}[on background layer]"
        surface.plate(viewport.box, renderer.theme.paper)
        renderer.backdrop.draw(surface, viewport, renderer.theme)
        yield from self._taken()
        yield "% Arcs, and the paths over them."
        yield from self._arcs(arcs)
        yield r"\end{scope}"
        yield "% Marks and labels."
        renderer.draw_marks(surface, viewport, nodes)
        yield from self._taken()
        for label in renderer.labels:
            yield from self._label(label)
        yield "% Legend."
        renderer.draw_legend(surface, viewport)
        yield from self._taken()

    def _taken(self) -> list[str]:
        """Returns the commands that the surface has collected, and clears them."""
        commands, self._surface.commands = self._surface.commands, []
        return commands

    def _nodes(self, nodes: Slots) -> Iterator[str]:
        geometry, overlay, ink = self._geometry, self._overlay, self._surface.name_of
        centres = self._viewport.to_screen(geometry.points[nodes]).tolist()
        radii = dict(zip(nodes.tolist(), geometry.radii(nodes, self._viewport).tolist()))
        for (slot, radius), (x, y) in zip(radii.items(), centres):
            kind = int(geometry.kinds[slot])
            self._names[slot] = name = self._new_name(slot)
            shape, size = _SHAPES[kind]
            style = [shape, f"minimum size={length(radius * size)}"]
            style += (
                [f"fill={ink(overlay.node_colours[slot])}"] if slot in overlay.node_colours else []
            )
            style += ["opacity=0.3"] if slot in overlay.idle_nodes else []
            yield rf"\node[{','.join(style)}] ({name}) at ({x:.1f},{y:.1f}) {{}};"
        for colour, ringed in overlay.rings.items():
            for slot in radii.keys() & ringed.tolist():
                across = length(2.4 * radii[slot] + 8)
                ring = f"ring={ink(colour)},minimum size={across}"
                yield rf"\node[{ring}] at ({self._names[slot]}) {{}};"

    def _new_name(self, slot: int) -> str:
        text = unicodedata.normalize("NFKD", self._geometry.document.name(slot))
        name = re.sub("[^a-z0-9]+", "-", text.encode("ascii", "ignore").decode().lower())[
            :24
        ].strip("-")
        is_usable = (
            name[:1].isalpha()
            and name not in ("cycle", "label")
            and name not in self._names.values()
        )
        return name if is_usable else f"N{slot + 1}-{name}".strip("-")

    def _arcs(self, arcs: Slots) -> Iterator[str]:
        overlay, geometry, ink = self._overlay, self._geometry, self._surface.name_of
        shown, widths = set(arcs.tolist()), overlay.widths(len(geometry.lines))
        steps = dict(zip(arcs.tolist(), sidesteps(geometry, overlay, arcs).tolist()))
        bare = self._renderer.bare_arcs(arcs)
        for arc, is_closed in zip(bare.tolist(), self._renderer.are_closed(bare).tolist()):
            style = "arc" + (",direction=barecolour" if geometry.twins[arc] == arc else "")
            yield rf"\draw[{style}{',dashed' if is_closed else ''}] {self._way(arc)};"
        for band in self._bands(widths):
            if band.arc in shown:
                style = f"ribbon={{{ink(band.colour)}}}{{{length(band.width * self._weight)}}}"
                way = self._way(band.arc, (band.offset + steps[band.arc]) * self._weight)
                yield rf"\draw[{style}{',dashed' if band.dashed else ''}] {way};"
        for arc in arcs[widths[arcs] > 0].tolist():
            yield rf"\path[direction=textcolour] {self._way(arc)};"

    def _bands(self, widths: Floats) -> Iterator[_Band]:
        """Yields the strokes along the arcs in painting order, the lowest layer first."""
        strokes, ribbons = self._overlay.strokes, self._overlay.ribbons
        for arcs, colour, width, _, _ in (stroke for stroke in strokes if stroke.casing):
            yield from (_Band(arc, colour, widths[arc] + 2 * width) for arc in arcs.tolist())
        if ribbons:
            colours = (ribbons.colours[number] for number in ribbons.paths.tolist())
            yield from map(_Band, ribbons.arcs.tolist(), colours, ribbons.widths, ribbons.offsets)
        for arcs, colour, width, dashed, _ in (stroke for stroke in strokes if not stroke.casing):
            yield from (_Band(arc, colour, width, dashed=dashed) for arc in arcs.tolist())

    def _way(self, arc: int, aside: float | None = None) -> str:
        """Returns an arc's TikZ path from rim to rim, or between the centres shifted by `aside`."""
        geometry = self._geometry
        tail, head = (self._names[end] for end in geometry.ends[arc].tolist())
        if tail == head:
            return f"({tail}) to[out=125,in=55,min distance=12mm] ({head})"
        line = geometry.screen_lines(np.array([arc]), self._viewport)[0]
        bulge = geometry.lanes[arc] * LANE * geometry.glyph(self._viewport)
        angle = round(2 * math.degrees(math.atan2(2 * bulge, math.dist(line[:2], line[2:]))))
        way = f"to[bend right={angle}]" if angle else "--"
        if aside is None:
            return f"({tail}) {way} ({head})"
        shift = (
            "[shift={{({:.1f},{:.1f})}}]".format(*normals(line[2:] - line[:2]) * aside)
            if aside
            else ""
        )
        return f"({shift}{tail}.center) {way} ({shift}{head}.center)"

    def _label(self, label: Label) -> Iterator[str]:
        geometry, theme, ink = self._geometry, self._renderer.theme, self._surface.name_of
        ends = [label.slot] if label.on_node else geometry.ends[label.slot].tolist()
        names = [self._names[end] for end in ends]
        anchor = f"({names[0]})" if label.on_node else "({})!0.5!({})".format(*names)
        middle = self._viewport.to_screen(geometry.points[ends]).mean(axis=0)

        def at(point: Iterable[float]) -> str:
            return "(${}+({:.1f},{:.1f})$)".format(anchor, *(np.array(list(point)) - middle))

        style = "overload" if label.plate == theme.alarm else "caption"
        style += ",fill=papercolour" if label.plate == theme.paper else ""
        style += ",fill=textcolour" if label.plate == theme.text else ""
        texts = []
        for text, colour, is_bold in label.lines:
            text = rf"\textbf{{{latex(text)}}}" if is_bold else latex(text)
            texts.append(
                text if colour == theme.text else rf"\textcolor{{{ink(colour)}}}{{{text}}}"
            )
        content = r"\\".join(texts)
        place = at(np.reshape(label.box, (2, 2)).mean(axis=0))
        yield rf"\node[{style}] (label) at {place} {{{content}}};"
        if label.leader:
            yield rf"\draw[leader] (label) -- {at(label.leader)};"
