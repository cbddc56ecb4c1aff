"""The units that a file names. Amounts in different ones are never added up unasked."""

import re
from collections.abc import Mapping
from typing import Literal

from core.formats.files import errors_at
from core.formats.reading.cells import CURRENCIES
from core.model.amounts import Amount, full_text, quoted, to_amount
from core.model.errors import InputError, MixedUnitsError
from core.model.wording import listed

Measure = Literal["amounts", "costs"]
_SPELLINGS = {
    "t": "ton tons tonne tonnes mt",
    "kt": "",
    "kg": "kgs kilo kilos kilogram kilograms",
    "g": "gram grams",
    "lb": "lbs pound pounds",
    "l": "litre litres liter liters",
    "m3": "m³ cbm",
    "pallets": "pallet",
    "cases": "case",
    "trucks": "truck truckloads",
    "teu": "",
    "units": "unit pcs pieces",
    **dict.fromkeys(["kw", "mw", "gw", "kwh", "mwh", "gwh"], ""),
    **{f"{size}bit": f"{size}bps {size}b" for size in "kmgt"},
    "$": "usd us$",
    "€": "eur",
    "£": "gbp",
}
_KNOWN = {name: unit for unit, others in _SPELLINGS.items() for name in (unit, *others.split())}
_MASSES = frozenset({"t", "kt", "kg", "g", "lb"})


def _split(unit: str) -> tuple[str, str]:
    """Splits a unit such as "tons/day" into its standard base and its divisor's first letter."""
    base, *per = re.split(r"\s*/\s*|\s+per\s+", unit.strip().casefold(), maxsplit=1)
    return _KNOWN.get(base, base), per[0][:1] if per else ""


def is_known(unit: str) -> bool:
    """Whether this is a known unit.

    Brackets in a header may hold any remark, so only a known unit counts there.
    """
    return _split(unit)[0] in _SPELLINGS


def is_mass(unit: str) -> bool:
    return _split(unit)[0] in _MASSES


def is_money(unit: str) -> bool:
    return bool(unit) and _split(unit)[0][-1:] in tuple(CURRENCIES)


class Units:
    """Tracks the units that an import meets, and the user's factors for converting them."""

    def __init__(self, factors: Mapping[str, object]) -> None:
        self._factors: dict[tuple[str, str], Amount] = {}
        for unit, factor in factors.items():
            with errors_at(f"the factor of {quoted(unit)}"):
                self._factors[_split(unit)] = amount = to_amount(factor)
                if amount <= 0:
                    raise InputError("it must be more than 0")
        self._seen: dict[Measure, dict[str, str]] = {"amounts": {}, "costs": {}}

    def factor(self, unit: str, measure: Measure, column: str) -> Amount:
        """Records that a column uses this unit, and returns the factor for its numbers."""
        self._seen[measure].setdefault(unit, column)
        return self._factors.get(_split(unit), 1) if self._factors else 1

    def require_alike(self) -> None:
        """Raises `MixedUnitsError` if the amounts, or the costs, mix units that have no factor."""
        for measure, columns in self._seen.items():
            units = self._unscaled(measure, unless_given=True)
            bases, periods = ({parts[n] for parts in map(_split, units)} - {""} for n in (0, 1))
            if len(bases) > 1 or (len(periods) > 1 and measure == "amounts"):
                mixed = listed([f"{quoted(unit)} in {quoted(columns[unit])}" for unit in units])
                raise MixedUnitsError(
                    f"the {measure} are in different units: {mixed}. Write them in one, or say "
                    f"what each is in the others (--unit {units[-1]}=FACTOR)"
                )

    @property
    def of_amounts(self) -> str:
        """The unit of the network's amounts: the first one that was not converted, or ""."""
        return next(iter(self._unscaled("amounts", unless_given=False)), "")

    def notes(self) -> list[str]:
        seen = dict.fromkeys(unit for units in self._seen.values() for unit in units)
        factors = ((unit, self._factors.get(_split(unit), 1)) for unit in seen)
        return [f"Numbers in {u} were multiplied by {full_text(f)}." for u, f in factors if f != 1]

    def _unscaled(self, measure: Measure, unless_given: bool) -> list[str]:
        """The units seen that have no factor, or a factor of 1 if not `unless_given`."""
        factors = ((unit, self._factors.get(_split(unit))) for unit in self._seen[measure])
        return [u for u, factor in factors if factor is None or (factor == 1 and not unless_given)]
