"""The rule that each sink gets all of its demand from one source."""

from dataclasses import replace

from core.solvers.problem.primitives import Statement


def write(statement: Statement) -> Statement:
    return replace(statement, pairs=replace(statement.pairs, one_source=True))
