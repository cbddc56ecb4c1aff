"""Tells what each table is: by its words, and then by the names that it shares with the others."""

from collections.abc import Sequence

from core.formats.reading import words
from core.formats.reading.cells import could_be_amount, is_number
from core.formats.reading.columns import header_kind, roles_named_by
from core.formats.reading.ids import loose
from core.formats.tables.finding import IsHeader
from core.formats.tables.matrices import Matrix, margin_role
from core.formats.tables.rules import holds_rules
from core.formats.tables.table import MATRICES, Kind, Table
from core.model.errors import TableQuestionError

_MATRIX_TITLES = {"costs": words.COST, "capacities": words.CAPACITY, "unused": words.DECISIONS}
_EVERY_ROW = 100_000


def classify(tables: Sequence[Table], is_named_header: IsHeader) -> None:
    """Sets the `kind` of each table."""
    for table in tables:
        table.kind = "arcs" if is_named_header(table.header) else _by_words(table)
    if any(table.kind in ("nodes", "unused") for table in tables):
        for _ in range(2):  # a chain of matrices is known from both its ends
            _by_names(tables)
    lists = [table for table in tables if table.kind == "arcs"]
    has_other_arcs = len(lists) > 1 or any(table.kind in MATRICES for table in tables)
    for table in lists if has_other_arcs else ():
        if _holds_orders(table):
            table.kind = "orders"
    if not any(table.kind in ("arcs", *MATRICES) for table in tables):
        _last_resort(tables)


def _by_words(table: Table) -> Kind:
    """The kind that a table's own header, titles and shape suggest."""
    if holds_rules(table):
        return "rules"
    kind, matrix = header_kind(table.header), Matrix.in_table(table)
    if matrix and (matrix.is_square or (kind != "arcs" and _is_plainly_a_matrix(table, matrix))):
        return _matrix_kind(table)
    is_one_column = len(table.area.columns) == 1 and not any(map(is_number, table.header))
    names_nodes = is_one_column and "id" in roles_named_by(str(table.header[0]))
    return kind or ("nodes" if table.grid.holds_nodes or names_nodes else "unused")


def _is_plainly_a_matrix(table: Table, matrix: Matrix) -> bool:
    """Whether margins, the corner cell or a title show that a table is a matrix and not a list."""
    names = [label for label in matrix.column_labels if not margin_role(label)]
    is_attribute = [roles_named_by(name) - {"from", "to"} and len(name) > 1 for name in names]
    margins = [margin_role(label) for label in matrix.row_labels]
    if not margins[0] and set(margins) - {None, "total"} and not all(is_attribute):
        return True
    if len(names) < 2 or any(is_attribute) or table.grid.holds_nodes:
        return False
    corner = words.words_of(matrix.corner)
    is_titled = words.first_meant([matrix.corner, *table.titles], _MATRIX_TITLES) is not None
    return (
        not corner or bool(corner & {"from", "to"}) or (is_titled and not header_kind(table.header))
    )


def _matrix_kind(table: Table) -> Kind:
    titles = [str(table.header[0]), *table.titles]
    return "capacities" if words.first_meant(titles, _MATRIX_TITLES) == "capacities" else "costs"


def require_no_decisions(tables: Sequence[Table]) -> None:
    """Raises `TableQuestionError` if an unmarked matrix is titled like a solver's decisions.

    A solver's workbook has a block of decisions with the very shape of its costs.
    """
    matrices = [table for table in tables if table.kind in MATRICES]
    for table in matrices:
        titles = [str(table.header[0]), *table.titles[:-1]]
        if not table.is_marked and words.first_meant(titles, _MATRIX_TITLES) == "unused":
            raise TableQuestionError(
                f"{table.name} seems to hold a solver's decisions. Say which ranges are the costs, "
                "the supplies and the demands (--range costs=RANGE, and so on)",
                [one.name for one in matrices],
            )


def _names_in(table: Table) -> set[str]:
    """The normalised node names that a table mentions."""
    if table.kind in MATRICES and (matrix := Matrix.in_table(table)):
        return set(map(loose, matrix.row_labels + matrix.column_labels))
    if table.kind not in ("nodes", "arcs"):
        return set()
    is_end = (roles_named_by(str(name)) & {"from", "to", "id"} for name in table.header)
    columns = zip(table.columns(_EVERY_ROW), is_end)
    own = (
        cells for n, (cells, end) in enumerate(columns) if end or (n == 0 and table.kind == "nodes")
    )
    return {loose(str(cell)) for cells in own for cell in cells}


def _by_names(tables: Sequence[Table]) -> None:
    """Reclassifies the doubtful tables by where they hold node names that other tables have."""
    doubtful = [
        t for t in tables if t.kind == "unused" or (t.kind == "nodes" and _has_unknown_columns(t))
    ]
    names = {table: _names_in(table) for table in tables} if doubtful else {}
    for table in doubtful:
        known = set().union(*(own for other, own in names.items() if other is not table))

        def are_known(cells: Sequence[object], known: set[str] = known) -> bool:
            return 2 * sum(loose(str(cell)) in known for cell in cells) > len(cells)

        matrix = Matrix.in_table(table)
        labels = (
            [label for label in matrix.column_labels if not margin_role(label)] if matrix else []
        )
        is_end = [
            are_known(cells) and not roles_named_by(str(name)) - {"from", "to", "id", "label"}
            for name, cells in zip(table.header, table.columns())
        ]
        if matrix and are_known(labels):
            table.kind = _matrix_kind(table)
        elif sum(is_end[:3]) > 1 and table.columns()[0] != table.columns()[1]:
            table.kind = "arcs" if table.kind == "unused" or _lists_pairs(table) else table.kind
        elif table.kind == "unused" and is_end[:1] == [True] and _describes_nodes(table):
            table.kind = "nodes"
        elif table.kind == "unused" and matrix and len(labels) > 1 and are_known(matrix.row_labels):
            table.kind = _matrix_kind(table) if _is_titled_matrix(table) else table.kind


def _has_unknown_columns(table: Table) -> bool:
    """Whether any column after the first has a name that suggests no role."""
    return any(not roles_named_by(str(name)) for name in table.header[1:])


def _lists_pairs(table: Table) -> bool:
    """Whether a table with two columns of node names lists arcs.

    It might instead list nodes with, say, the depot that each belongs to.
    """
    first, (start, end, *_) = table.columns()[0], table.header
    is_named_so = words.SUPPLIER.holds_for(start) and words.CUSTOMER.holds_for(end)
    return is_named_so or len(set(first)) < len(first)


def _describes_nodes(table: Table) -> bool:
    described = {"node_capacity", "balance", "x", "latitude", "node_upgrade_cost"}
    return any(roles_named_by(str(name)) & described for name in table.header[1:])


def _is_titled_matrix(table: Table) -> bool:
    return words.first_meant(table.titles, _MATRIX_TITLES) is not None


def _holds_orders(table: Table) -> bool:
    """Whether a table of pairs lists orders and not arcs.

    Orders have no cost or capacity, and have amounts, routes or a title that says so.
    """
    roles = frozenset().union(*(roles_named_by(str(name)) for name in table.header))
    if not roles.isdisjoint({"cost", "capacity"}):
        return False
    is_titled = any(map(words.ORDERS.holds_for, [*table.titles, *map(str, table.header)]))
    return is_titled or not roles.isdisjoint({"amount", "demand", "route", "arcs"})


def _last_resort(tables: Sequence[Table]) -> None:
    """Takes the first unused table with several columns as a matrix, or else as a list of arcs."""
    for table in tables:
        if table.kind == "unused" and len(table.area.columns) > 1:
            matrix = Matrix.in_table(table)
            has_header = not any(map(is_number, table.header[1:]))
            names_rows = not all(map(could_be_amount, table.columns()[0]))
            is_matrix = matrix and has_header and names_rows and len(matrix.column_labels) > 1
            table.kind = _matrix_kind(table) if is_matrix else "arcs"
            return
