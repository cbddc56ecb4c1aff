"""Pictures of a workspace that do not depend on what the window has in view."""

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
_LEAST_HEIGHT, _TALLEST = 200, 1.0  # the second in widths
_AROUND = 135  # pixels above and below the nodes, for labels and the legend


class Page(NamedTuple):
    renderer: Renderer
    viewport: Viewport
    caption: str = ""
    lit: frozenset[Pair] = frozenset()

    def draw(self, surface: Surface) -> None:
        self.renderer.draw(surface, self.viewport)
        self.renderer.draw_lit(surface, self.viewport, self.lit)
        self.renderer.draw_legend(surface, self.viewport)


class Pages:
    def __init__(
        self,
        workspace: Workspace,
        theme: Theme,
        lettering: Lettering,
        width: int = USUAL_WIDTH,
        height: int | None = None,
    ) -> None:
        """Without a `height`, a picture is as tall as the drawing needs."""
        self._workspace, self._theme, self._lettering = workspace, theme, lettering
        self._geometry, self._width, self._height = Geometry(workspace.document), width, height
        self._viewport: Viewport | None = None  # the same for every page

    def of_view(self, viewport: Viewport) -> Page:
        return Page(self._renderer(), viewport, lit=self._workspace.selection.pairs)

    def whole(self, caption: str = "", **view: Any) -> Page:
        renderer = self._renderer(**view)
        self._viewport = self._viewport or self._fitted(renderer)
        return Page(renderer, self._viewport, caption)

    def rounds(self) -> Iterator[Page]:
        answer = self._workspace.solving.answer
        for number in range(len(answer.parts) if answer else 1):
            yield self.whole(round_number=number)

    def steps(self) -> Iterator[Page]:
        answer = self._workspace.solving.current
        steps = answer.steps if answer else []
        for number, step in enumerate(steps):
            is_after_gap = answer and not answer.all_steps and number == len(steps) - 1
            place = "The last step" if is_after_gap else f"Step {number + 1}"
            yield self.whole(f"{place}. {step.sentence}", step_number=number)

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
