"""The dual simplex method in fractions, with Bland's rule. It suits only tiny programs."""

from collections.abc import Mapping
from fractions import Fraction

from core.model.amounts import Amount

Terms = Mapping[int, Amount]  # a factor for each variable
_CONSTANT, _OBJECTIVE = -1, -2


class ExactProgram:
    """A linear program that minimises non-negative costs over non-negative variables.

    Each row states a basic variable, or the objective, in terms of the other variables.
    """

    def __init__(self, costs: Terms, variable_count: int) -> None:
        self._rows: dict[int, dict[int, Amount]] = {_OBJECTIVE: {_CONSTANT: 0, **costs}}
        self._next_slack = variable_count

    def with_row(self, terms: Terms, most: Amount) -> "ExactProgram":
        """Returns a copy in which the sum of the terms is at most `most`."""
        slack: dict[int, Amount] = {_CONSTANT: most}
        for variable, factor in terms.items():
            slack = _added(slack, self._rows.get(variable, {variable: 1}), -factor)
        copy = ExactProgram({}, self._next_slack + 1)
        copy._rows = {**self._rows, self._next_slack: slack}
        return copy

    def solve(self) -> Amount | None:
        """Returns the least value of the objective, or None if the rows cannot all hold."""
        rows = self._rows
        while negative := [basic for basic, row in rows.items() if row[_CONSTANT] < 0]:
            leaving, costs = min(negative), rows[_OBJECTIVE]
            row = rows.pop(leaving)
            ratios = [(costs.get(v, 0) / Fraction(a), v) for v, a in row.items() if a > 0]
            if not ratios:
                return None
            entering = min(ratios)[1]
            # This sum is 0, and has the entering variable with a factor of -1.
            zero = _added({_CONSTANT: 0}, {**row, leaving: -1}, -1 / Fraction(row[entering]))
            for basic, other in rows.items():
                rows[basic] = _added(other, zero, other[entering]) if entering in other else other
            rows[entering] = _added(zero, {entering: 1}, 1)
        return rows[_OBJECTIVE][_CONSTANT]

    def value(self, variable: int) -> Amount:
        return self._rows[variable][_CONSTANT] if variable in self._rows else 0


def _added(row: Terms, other: Terms, factor: Amount) -> dict[int, Amount]:
    total = dict(row)
    for variable, part in other.items():
        total[variable] = total.get(variable, 0) + factor * part
    return {variable: part for variable, part in total.items() if part or variable == _CONSTANT}
