"""Takes the noise of floating-point arithmetic out of other programs' numbers."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from core.model.amounts import Amount, magnitude, simplest
from core.model.items import Node, NodeId

_FEWEST_DIGITS = 14  # with fewer, somebody meant each of them
_MOST_DIGITS = 17  # with more, it was never a float
_KEPT_DIGITS = 12
_LARGEST_DENOMINATOR = 1000
_NOISE = Fraction(2, 10**14)
_NOISE_IN_A_TOTAL = Fraction(1, 10**12)


def is_long_float(amount: Amount) -> bool:
    """Whether the amount is a decimal with as many digits as a float printed in full."""
    if amount.denominator < 2**4 or 10**40 % amount.denominator:
        return False
    digits = str(abs(amount.numerator) * 10**40 // amount.denominator).strip("0")
    return _FEWEST_DIGITS <= len(digits) <= _MOST_DIGITS


def cleaned(amount: Amount, to_fractions: bool) -> Amount:
    """The short decimal from which a long float differs only by noise, or else the amount itself.

    With `to_fractions`, a simple fraction such as 1/3 is tried as well.
    """
    candidates = [Fraction(Decimal(f"{float(amount):.{_KEPT_DIGITS}g}"))]
    if to_fractions:
        candidates.append(Fraction(amount).limit_denominator(_LARGEST_DENOMINATOR))
    for candidate in candidates:
        if magnitude(candidate - amount) <= _NOISE * magnitude(amount):
            return simplest(candidate)
    return amount


def balance(nodes: dict[NodeId, Node]) -> Node | None:
    """Makes total supply equal total demand, if they differ only by noise.

    The largest source takes up the difference, in place. Returns that source, or None if nothing
    was changed.
    """
    missing = sum(node.demand for node in nodes.values())
    total = sum(node.demand for node in nodes.values() if node.demand > 0)
    if not missing or magnitude(missing) > _NOISE_IN_A_TOTAL * total:
        return None
    largest = min(nodes.values(), key=lambda node: node.demand)
    nodes[largest.id] = replace(largest, demand=largest.demand - missing)
    return largest
