"""A linear program in fractions, by the simplex method with Bland's rule. For tiny problems."""

from fractions import Fraction


def least(costs, rows):
    """The least of `costs` over values of 0 or more, or None if no values keep the rows.

    `costs` maps variables to factors. A row is such a map and the most that its sum may be.
    """
    # Each basic variable is a constant, under the key 1, plus multiples of the others.
    table = {
        ("slack", number): {1: Fraction(most), "aid": 1, **{v: -a for v, a in terms.items()}}
        for number, (terms, most) in enumerate(rows)
    }
    table["cost"], table["lack"] = {1: 0, **costs}, {1: 0, "aid": 1}
    worst = min(table, key=lambda name: table[name][1])
    if table[worst][1] < 0:
        _pivot(table, worst, "aid")
        if _minimise(table, "lack"):
            return None
        if entering := next((v for v, a in table.get("aid", {}).items() if v != 1 and a), None):
            _pivot(table, "aid", entering)
    for row in table.values():
        row.pop("aid", None)
    return _minimise(table, "cost")


def _minimise(table, goal):
    while gains := [v for v, a in table[goal].items() if v != 1 and a < 0]:
        entering = min(gains, key=repr)
        limits = [
            (row[1] / -row[entering], repr(name), name)
            for name, row in table.items()
            if name not in ("cost", "lack") and row.get(entering, 0) < 0
        ]
        _pivot(table, min(limits)[2], entering)
    return table[goal][1]


def _pivot(table, leaving, entering):
    row = table.pop(leaving)
    factor = Fraction(row.pop(entering))
    solved = {leaving: 1 / factor, **{v: -a / factor for v, a in row.items()}}
    for other in table.values():
        if times := other.pop(entering, 0):
            for variable, a in solved.items():
                other[variable] = other.get(variable, 0) + times * a
    table[entering] = solved
