"""Reads files within a size limit, and writes them so that a failure loses nothing."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from core.formats.reading.limits import MAX_FILE_BYTES
from core.model.errors import InputError

FilePath = str | os.PathLike[str]


@contextlib.contextmanager
def errors_at(place: object) -> Iterator[None]:
    """Puts a place (a file, a line, an item) in front of input errors raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def read_bytes(path: FilePath) -> bytes:
    """Returns a file's content. Raises `InputError` if it is unreadable or too large."""
    too_large = InputError(
        f"the file is larger than {MAX_FILE_BYTES // 10**6} MB, which is the limit"
    )
    try:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise too_large
            # A pipe or a device reports no size, so the read is bounded as well.
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large
    return data


def write_atomically(path: FilePath, data: bytes) -> None:
    """Writes `data` to a temporary file, and renames that over `path`.

    The file holds either all of `data` or, after an `OSError`, what it held before.
    """
    target = Path(os.path.realpath(path))
    temporary_file = target.with_name(f".unsplit-{os.urandom(6).hex()}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "Not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "The file is read-only")
        with open(temporary_file, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with contextlib.suppress(OSError):  # some file systems have no modes
                shutil.copymode(target, temporary_file)
        os.replace(temporary_file, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with contextlib.suppress(OSError):
            temporary_file.unlink()
