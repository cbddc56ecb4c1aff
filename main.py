"""Unsplit's entry point: runs a command, or opens the window."""

import gc
import os
import sys


def main() -> int:
    gc.disable()  # starting makes many objects and no garbage; what follows turns it on again
    from core import cli
    from core.solvers.runtime.control import solver_left_running
    from gui.export import command as rendering

    arguments = sys.argv[1:]
    parser, commands = cli.make_parser(rendering.add_commands)
    if len(arguments) > 1 or any(word in commands or word[:1] == "-" for word in arguments):
        gc.enable()
        status = cli.run(parser, arguments)
        if solver_left_running():
            os._exit(status)  # all is written, and Python would wait for the solver
        return status
    from gui.launch import launch

    return launch(arguments[0] if arguments else None)


def window() -> int:
    """The launcher that opens no console on Windows, where there are then no standard streams."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    return main()


if __name__ == "__main__":
    sys.exit(main())
