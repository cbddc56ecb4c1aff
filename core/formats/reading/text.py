"""Turns a file's bytes into text with plain line ends."""

import codecs
import io
import re
from itertools import islice

from core.model.amounts import quoted
from core.model.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding=["']([\w.-]+)""")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1256", "cp932", "gb18030", "cp949", "big5", "koi8_r"]
_SAMPLE = 100_000
_NON_LATIN_RUN = 2.5  # the mean run of non-ASCII bytes at which they are words, and not accents


def decode(data: bytes, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """Decodes a file's bytes, or raises `InputError` if they are not valid text.

    A byte-order mark wins over `encoding`, which wins over what the content shows. Text that is not
    UTF-8 gets a guessed legacy encoding only if there are `notes` to report the guess in.
    """
    known = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = known or encoding or _utf16_without_bom(data) or _declared(data)
    try:
        text = data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        if known or notes is None or _mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            name = (known or "utf-8").upper()
            raise InputError(f"line {line}: the text is not valid {name}") from None
        text = _decode_legacy(data, notes)
    except (LookupError, ValueError):
        raise InputError(f"the encoding {quoted(known)} is not known") from None
    if "\0" in text.rstrip("\0"):
        raise InputError("this is not a text file, nor an Excel workbook")
    return text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _utf16_without_bom(data: bytes) -> str | None:
    """Detects UTF-16 that has no byte-order mark, and returns its encoding or None.

    The zero bytes of ASCII letters then stand all at even offsets, or all at odd ones.
    """
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 8 > 2 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared(data: bytes) -> str | None:
    """The encoding that an XML declaration names, unless that is a Unicode one.

    A file saved again in another encoding often keeps a declaration of UTF-8 or UTF-16.
    """
    name = found[1].decode() if (found := _DECLARED.match(data)) else "utf"
    return None if name.lower().startswith("utf") else name


def _mostly_utf8(data: bytes) -> bool:
    """Whether at least half of the non-ASCII characters are valid UTF-8.

    If so, an invalid byte is damage, and another encoding would garble all the rest.
    """
    text = data[: 20 * _SAMPLE].decode("utf-8", "replace")
    wrong = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - wrong >= wrong


def _decode_legacy(data: bytes, notes: list[str]) -> str:
    """Decodes text that is not UTF-8 in a guessed encoding, and adds a note that names it."""
    encoding = "cp1252"
    sample = b"\n".join(islice((line for line in io.BytesIO(data) if not line.isascii()), 500))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) >= _NON_LATIN_RUN * len(runs):
        from charset_normalizer import from_bytes

        found = from_bytes(sample[:_SAMPLE], cp_isolation=_OTHER_SCRIPTS).best()
        encoding = found.encoding if found else encoding
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode(encoding := "latin-1")
    notes.append(
        f"The text is not UTF-8, and was read as {encoding}. "
        "If names look wrong, give the encoding (--encoding)."
    )
    return text
