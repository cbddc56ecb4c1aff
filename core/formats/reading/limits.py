"""How much a file may hold. Readers check these before they spend time or memory."""

from core.model.errors import InputError

MAX_FILE_BYTES = 256_000_000  # also for a workbook once unpacked
MAX_ITEMS = 2_000_000  # nodes, and likewise links
MAX_VALUES = 30_000_000  # cells, tags or attributes
MAX_NESTING = 100
MAX_COLUMNS = 20_000
MAX_TABLES = 1000  # on one sheet
HEADER_WITHIN = 200  # rows from the top of a table


def require_at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"the file has more than {most:,} {what}, which is the limit")


def too_deep() -> InputError:
    return InputError(f"values are nested more than {MAX_NESTING} deep")
