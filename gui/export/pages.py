"""Lays out pictures of a workspace for export, independent of what the window has in view."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from gui.canvas.geometry import Geometry
from gui.canvas.renderer import Renderer
from gui.canvas.result_overlays import build_overlay
from gui.canvas.surface import Lettering, Surface
from gui.canvas.viewport import Viewport
from gui.state.snapshot import Pair
from gui.state.workspace import Workspace
from gui.theme import Theme

USUAL_WIDTH = 1200
CAPTION_SIZE, CAPTION_MARGIN = 17, 18  # pixels
_LETTER_WIDTH, _LINE_HEIGHT = 10, 24  # of a caption, at most
_LEAST_HEIGHT, _TALLEST = 200, 1.0  # in pixels, and as a multiple of the width
_AROUND = 135  # pixels above and below the nodes, for labels and the legend


class Page(NamedTuple):
    """One picture to export, with its caption and the highlighted pairs in `lit`."""

    renderer: Renderer
    viewport: Viewport
    caption: str = ""
    lit: frozenset[Pair] = frozenset()
    caption_height: int = 0

    def draw(self, surface: Surface) -> None:
        self.renderer.draw(surface, self.viewport)
        self.renderer.draw_lit(surface, self.viewport, self.lit)
        self.renderer.draw_legend(surface, self.viewport)


class Pages:
    """Makes the pages of a workspace. Without a `height`, each is as tall as the drawing needs."""

    def __init__(
        self,
        workspace: Workspace,
        theme: Theme,
        lettering: Lettering,
        width: int = USUAL_WIDTH,
        height: int | None = None,
    ) -> None:
        self._workspace, self._theme, self._lettering = workspace, theme, lettering
        self._geometry, self._width, self._height = Geometry(workspace.document), width, height
        self._viewport: Viewport | None = None  # the same for every page

    def of_view(self, viewport: Viewport) -> Page:
        return Page(self._renderer(), viewport, lit=self._workspace.selection.pairs)

    def whole(self, **view: Any) -> Page:
        """Returns a page of the whole network, with these attributes of the view overridden."""
        renderer = self._renderer(**view)
        self._viewport = self._viewport or self._fitted(renderer)
        return Page(renderer, self._viewport)

    def rounds(self) -> Iterator[Page]:
        answer = self._workspace.solving.answer
        for number in range(len(answer.parts) if answer else 1):
            yield self.whole(round_number=number)

    def steps(self) -> Iterator[Page]:
        answer = self._workspace.solving.current
        steps = answer.steps if answer else []
        captions = []
        for number, step in enumerate(steps):
            is_after_gap = answer and not answer.all_steps and number == len(steps) - 1
            place = "The last step" if is_after_gap else f"Step {number + 1}"
            captions.append(f"{place}. {step.sentence} {step.lesson}".strip())
        height = self._caption_height(max(map(len, captions), default=0))
        for number, caption in enumerate(captions):
            yield self.whole(step_number=number)._replace(caption=caption, caption_height=height)

    def _caption_height(self, letters: int) -> int:
        """Estimates the height of a caption with this many letters, generously for any font."""
        lines = math.ceil(letters * _LETTER_WIDTH / (self._width - 2 * CAPTION_MARGIN))
        return lines * _LINE_HEIGHT + CAPTION_MARGIN

    def _renderer(self, **view: Any) -> Renderer:
        renderer = Renderer(self._geometry, self._theme, self._lettering)
        with self._workspace.view.borrowed(theme=self._theme, **view):
            renderer.show(build_overlay(self._workspace), self._theme)
        return renderer

    def _fitted(self, renderer: Renderer) -> Viewport:
        viewport = renderer.fitted(
            Viewport(self._width, self._height or round(self._width * _TALLEST))
        )
        if self._height or not (bounds := renderer.bounds()):
            return viewport
        _, top, _, bottom = viewport.screen_box(bounds)
        bulge = 2 * min(max(self._geometry.reach(viewport) - 50, 0), 60)
        height = min(max(round(bottom - top + bulge) + _AROUND, _LEAST_HEIGHT), viewport.height)
        return renderer.fitted(Viewport(self._width, height))
