"""The commands `render` and `report`. They live here because drawing needs Qt, but no display."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from core.cli.flags import add_flags_of_every_task, with_flags
from core.cli.outages import studied
from core.cli.reading import add_network_argument, read_network
from core.cli.solving import plan_or_solved
from core.cli.terminal import tell
from core.formats.files import write_atomically
from core.model.closures import Failing
from core.model.errors import InputError
from core.model.network import Network
from core.model.results import Result, parts_of
from core.model.steps import Walkthrough
from core.model.wording import counted, listed
from core.plans import keep
from core.running import walkthrough
from gui.export import PICTURE_ENDINGS, REPORT_ENDINGS
from gui.system_check import install_advice, missing_packages

if TYPE_CHECKING:
    from gui.state.workspace import Workspace

_SIZES = range(200, 3001)


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    render = _add(add, "render", "draw the plan, or a new result, as a picture", PICTURE_ENDINGS)
    render.set_defaults(command=_render)
    option = render.add_argument
    option("--view", choices=("paths", "congestion", "flow"), default="paths")
    option("--theme", choices=("light", "dark"), default="light")
    option("--width", type=int, default=1200, metavar="PIXELS")
    option("--height", type=int, metavar="PIXELS", help="default: what the network needs")
    option("--round", type=int, metavar="N", help="only this round of a schedule")
    option("--steps", action="store_true", help="each step of the rounding, with its caption")
    report = _add(add, "report", "write the plan, or a new result, as a report", REPORT_ENDINGS)
    report.set_defaults(command=_report)
    report.add_argument("--outages", action="store_true", help="add a section on each failure")
    report.add_argument("--of", choices=get_args(Failing), help="what fails; default: links")


def _add(
    add: Callable[..., ArgumentParser], name: str, purpose: str, endings: dict[str, str]
) -> ArgumentParser:
    parser = add(name, help=purpose)
    parser.set_defaults(endings=endings)
    add_network_argument(parser)
    parser.add_argument("out", metavar="OUT", type=Path, help=f"ends in {listed(list(endings))}")
    add_flags_of_every_task(parser)
    return parser


def _read(options: Namespace) -> tuple[Network, Network]:
    """Checks the output's ending, and returns the network without and with the flags applied."""
    ending = options.out.suffix.lower()
    if ending not in options.endings:
        raise InputError(f"{options.out}: the name must end in one of {', '.join(options.endings)}")
    if ending != ".xlsx" and (missing := missing_packages(x11=False)):
        raise InputError(install_advice(missing))
    in_file = read_network(options)
    return in_file, with_flags(in_file, options)


def _render(options: Namespace) -> None:
    if options.width not in _SIZES or options.height not in (None, *_SIZES):
        raise InputError(f"the width and the height go from {_SIZES[0]} to {_SIZES[-1]} pixels")
    in_file, network = _read(options)
    found = walkthrough(network) if options.steps else plan_or_solved(in_file, network)
    count = 1 if isinstance(found, Walkthrough) else len(parts_of(found))
    if options.round is not None and not 1 <= options.round <= count:
        raise InputError(f"--round: the result has {counted(count, 'round')}")
    workspace = _staged(network, found)

    from PySide6.QtWidgets import QApplication

    from gui.canvas.surface import Lettering
    from gui.export.pages import Pages
    from gui.export.picture import write_picture
    from gui.theme import THEMES

    workspace.view.set(mode=options.view)
    lettering = Lettering(QApplication.font())
    pages = Pages(workspace, THEMES[options.theme], lettering, options.width, options.height)
    chosen = [pages.whole(round_number=options.round - 1)] if options.round else None
    tell(write_picture(pages.steps() if options.steps else chosen or pages.rounds(), options.out))


def _report(options: Namespace) -> None:
    in_file, network = _read(options)
    result = plan_or_solved(in_file, network)
    is_studied = options.outages or options.of
    study = studied(keep(network, result), options.of or "links") if is_studied else None
    if options.out.suffix.lower() == ".xlsx":
        from core.formats.results.result_tables import result_workbook

        write_atomically(options.out, result_workbook(network, result, study))
        return
    workspace = _staged(network, result)

    from PySide6.QtWidgets import QApplication

    from gui.export.report import write_report

    write_report(workspace, network, result, QApplication.font(), options.out, study)


def _staged(network: Network, found: Result | Walkthrough) -> "Workspace":
    """Returns a workspace that shows the result, without opening a window."""
    from PySide6.QtWidgets import QApplication

    from gui.state.answer import Answer
    from gui.state.placing import placed
    from gui.state.workspace import Workspace

    # Elsewhere there is always a display, and only the native platform finds the fonts.
    offscreen = ["-platform", "offscreen"] if os.name == "posix" else []
    if not QApplication.instance():
        QApplication(["unsplit", *offscreen])
    result = found.routing if isinstance(found, Walkthrough) else found
    workspace = Workspace()
    workspace.document.replace(placed(network, [p for ps in parts_of(result) for p in ps]))
    workspace.solving.answer = Answer(workspace.document.snapshot(), found)
    return workspace
