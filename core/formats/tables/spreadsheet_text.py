"""Text for spreadsheets, in which a name such as "=1+1" must stay a name."""

import csv
import io
import re
from collections.abc import Iterable

COMMENT_STARTS = ("# ", "//")  # of a cell that is alone in its row
_NUMBER = re.compile(r"-?\d+(\.\d+|/\d+)?")
_FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def defused(cell: str) -> str:
    """Escapes text that a spreadsheet would run as a formula, with a leading apostrophe."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def restored(cell: str) -> str:
    """Undoes `defused`."""
    return cell[1:] if cell[:1] == "'" and defused(cell[1:]) == cell else cell


def delimited(rows: Iterable[Iterable[str]], delimiter: str = ",") -> str:
    """Writes rows as CSV text, with formulas escaped."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(defused, row) for row in rows)
    return text.getvalue()
