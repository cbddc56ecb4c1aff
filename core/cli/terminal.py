"""Writes text and progress to the terminal, and handles Ctrl+C."""

import codecs
import contextlib
import errno
import io
import signal
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from core.formats import exact_json
from core.model.wording import LEFT_TO_RIGHT, NOT_PREPARED, PREPARING

_PROGRESS_WIDTH = 72
# A stand-in is as wide as its sign where it can be, so that tables stay aligned.
_STAND_INS = {"→": ">", "≈": "~", "–": "-", "−": "-", "×": "x", "“": '"', "”": '"', "’": "'"}
_STAND_INS |= {"∞": "inf", LEFT_TO_RIGHT: ""}


def printable(text: str) -> str:
    """Escapes control characters, so that names from a file cannot send codes to the terminal."""
    return "".join(
        c if c.isprintable() or c in ("\n", LEFT_TO_RIGHT) else repr(c)[1:-1] for c in text
    )


def tell(notes: Iterable[str]) -> None:
    """Prints each note to standard error."""
    for note in notes:
        print(f"unsplit: note: {printable(note)}", file=sys.stderr)


def print_json(text: str) -> None:
    """Writes JSON to standard output as UTF-8, whatever the console's encoding."""
    sys.stdout.buffer.write(exact_json.encode(text))


def spell_for_any_console() -> None:
    """Makes the output streams replace characters that their encoding lacks with ASCII ones."""
    codecs.register_error("unsplit", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="unsplit")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    escaped = letter.encode("ascii", "backslashreplace").decode()
    return _STAND_INS.get(letter, unaccented or escaped), error.start + 1


def is_closed_pipe(error: OSError) -> bool:
    """Tells whether an error means a closed pipe, which Windows reports as an invalid argument."""
    is_invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


@contextlib.contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that shows progress by rewriting one line of standard error.

    If that is a file or a pipe, only the messages about compiling are written.
    """
    is_watched = sys.stderr.isatty()
    told: set[str] = set()

    def say(text: str) -> None:
        step = text.rpartition(",")[0]  # without the seconds, which change all the time
        if text.startswith(NOT_PREPARED):
            tell([text])
        elif is_watched:
            print(f"\r{text:<{_PROGRESS_WIDTH}}\r", end="", file=sys.stderr, flush=True)
        elif text.startswith(PREPARING) and step not in told:
            told.add(step)
            tell([f"{step}."])

    try:
        yield say
    finally:
        say("")


@contextlib.contextmanager
def first_interrupt_stops() -> Iterator[threading.Event]:
    """Yields an event that the first Ctrl+C sets. A second one raises `KeyboardInterrupt`."""
    stop, usual = threading.Event(), signal.getsignal(signal.SIGINT)

    def interrupted(number: int, frame: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print("unsplit: stopping with the best result so far", file=sys.stderr)
        stop.set()

    signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
