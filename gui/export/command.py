"""The command `render`. It lives here because drawing needs Qt, though not a display."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from core.cli.flags import add_setting_flags, with_flags
from core.cli.reading import add_network_argument, read_network
from core.cli.solving import solved
from core.model.errors import InputError
from core.model.network import Network
from core.model.results import Result
from core.model.settings import question
from core.model.tasks import task_named
from core.model.wording import listed
from core.plans import restore
from core.verifier import plan_fault
from gui.export import PICTURE_ENDINGS
from gui.system_check import install_advice, missing_packages

_SIZES = range(200, 3001)


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("render", help="draw the solved network as a picture")
    parser.set_defaults(command=_render)
    add_network_argument(parser)
    option = parser.add_argument
    option("out", metavar="OUT", type=Path, help=f"ends in {listed(list(PICTURE_ENDINGS))}")
    option("--view", choices=("paths", "congestion", "flow"), default="paths")
    option("--theme", choices=("light", "dark"), default="light")
    option("--width", type=int, default=1200, metavar="PIXELS")
    option("--height", type=int, metavar="PIXELS", help="default: what the network needs")
    add_setting_flags(parser, task_named("solve"))


def _render(options: Namespace) -> None:
    from core.layout import with_positions

    if options.out.suffix.lower() not in PICTURE_ENDINGS:
        raise InputError(f"{options.out}: a picture's name ends in {', '.join(PICTURE_ENDINGS)}")
    if options.width not in _SIZES or options.height not in (None, *_SIZES):
        raise InputError(f"the width and the height go from {_SIZES[0]} to {_SIZES[-1]} pixels")
    if missing := missing_packages(x11=False):
        raise InputError(install_advice(missing))
    in_file = read_network(options)
    network = with_positions(with_flags(in_file, options))
    plan = network.plan
    asks_the_same = question(network.settings) == question(in_file.settings)
    shows_plan = plan and plan.task == "solve" and asks_the_same and not plan_fault(network, plan)
    _draw(network, restore(network) if shows_plan else solved(network), options)


def _draw(network: Network, result: Result, options: Namespace) -> None:
    from PySide6.QtWidgets import QApplication

    from gui.canvas.drawing import Drawing
    from gui.canvas.viewport import Viewport
    from gui.export.picture import write_picture
    from gui.state.answer import Answer
    from gui.state.workspace import Workspace
    from gui.theme import THEMES

    # Elsewhere there is always a display, and only the native platform finds the fonts.
    offscreen = ["-platform", "offscreen"] if os.name == "posix" else []
    application = QApplication.instance() or QApplication(["unsplit", *offscreen])
    workspace = Workspace()
    canvas = Drawing(workspace)
    workspace.document.replace(network)
    canvas.viewport = Viewport(options.width, options.height or options.width)
    canvas.fit()
    if not options.height and (bounds := canvas.geometry_.bounds()):
        _, top, _, bottom = canvas.viewport.screen_box(bounds)
        bottom += 2 * max(canvas.geometry_.reach(canvas.viewport) - 50, 0)
        canvas.viewport = Viewport(options.width, max(round(bottom - top) + 130, _SIZES[0]))
        canvas.fit()
    workspace.solving.answer = Answer(workspace.document.snapshot(), result)
    workspace.view.set(mode=options.view, theme=THEMES[options.theme])
    write_picture(canvas.current_renderer(), canvas.viewport, options.out)
    application.processEvents()
