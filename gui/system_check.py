"""Finds out, before Qt would abort, whether a window can open on this Linux machine.

Run as a module, it prints the Debian packages that are missing.
"""

import ctypes
import os
import sys
from pathlib import Path

_FOR_QT = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libX11.so.6": "libx11-6",
}
_FOR_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
WITHOUT_WINDOW = "Without a window, `unsplit solve FILE` solves a network; see `unsplit --help`."


def missing_packages(x11: bool = True) -> list[str]:
    """Returns the Debian packages of the libraries that Qt needs but cannot load."""
    if sys.platform != "linux":
        return []
    missing = []
    for library, package in (_FOR_QT | _FOR_X11 if x11 else _FOR_QT).items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def _has_fonts() -> bool:
    return sys.platform != "linux" or any(Path("/usr/share/fonts").rglob("*.[to]t[fc]"))


def install_advice(packages: list[str]) -> str:
    return (
        "Qt needs system libraries that are missing. On Debian or Ubuntu, install them with\n"
        f"  sudo apt-get install {' '.join(packages)}"
    )


def obstacle() -> str | None:
    """Returns why no window can open, or None if no reason is known."""
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    wayland = bool(os.environ.get("WAYLAND_DISPLAY"))
    x11 = platform == "xcb" or not (platform or wayland)
    if x11 and not os.environ.get("DISPLAY"):
        return "There is no display to open a window on."
    missing = missing_packages(x11)
    return install_advice(missing) if missing else None


if __name__ == "__main__":
    print(*missing_packages(), *([] if _has_fonts() else ["fonts-dejavu-core"]))
