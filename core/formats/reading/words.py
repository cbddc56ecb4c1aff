"""The words in headers and titles, and what they suggest."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_BRACKETS = re.compile(r"[(\[](.{0,40})[)\]]\s*$")
_BETWEEN_WORDS = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)")
_LONGEST = 200
_FEWEST_LETTERS_INSIDE = 6  # of a word that counts even where it is run together with another


class Meaning(NamedTuple):
    """A concept that a header or a title may express, such as "cost".

    A text has the meaning if it has one of the `words`, and none of those `against` it.
    """

    words: frozenset[str]
    against: frozenset[str] = frozenset()

    def holds_for(self, text: object) -> bool:
        """Whether the text has this meaning. A long word also counts as the end of a compound."""
        own = words_of(str(text))
        if not own.isdisjoint(self.against):
            return False
        long = (
            word for word in self.words if len(word) >= _FEWEST_LETTERS_INSIDE or word == "cost"
        )
        return not own.isdisjoint(self.words) or any(map(plain_name(str(text)).endswith, long))


def _meaning(words: str, against: str = "") -> Meaning:
    return Meaning(frozenset(words.split()), frozenset(against.split()))


_MONEY = "cost costs price prices tariff freight fee fees toll fare charge"
_DERIVED = "total fixed setup reduced shadow slack used unused remaining unmet met"
_PLACE = "lat latitude lon lng longitude x y zip postcode country state region type date time"
_GROWTH = "upgrade expansion expand extension investment"
_NOT_AN_END = f"{_MONEY} {_PLACE} capacity distance supply demand per"

FROM = _meaning("from source origin orig tail start src shipper sender", _NOT_AN_END)
TO = _meaning("to target destination dest dst head end sink consignee receiver", _NOT_AN_END)
STRICTLY_COST = _meaning("cost costs", f"{_DERIVED} {_GROWTH} centre center")
COST = _meaning(f"{_MONEY} rate rates usd eur gbp", f"{_DERIVED} {_GROWTH} capacity centre center")
LENGTH = _meaning(
    "distance distances dist length km miles mileage time duration latency delay hours days",
    "total max limit",
)
STRICTLY_CAPACITY = _meaning("capacity capacities", f"{_DERIVED} {_MONEY} min minimum lower")
CAPACITY = _meaning(
    "capacity capacities cap bandwidth throughput limit limits max maximum upper",
    f"{_DERIVED.removeprefix('total')} {_MONEY} {_GROWTH} min minimum lower speed time distance",
)
MINIMUM = _meaning("min minimum lower", f"{_MONEY} time duration speed distance temperature")
UPGRADE = _meaning(_GROWTH, "max limit year date")
SUPPLY = _meaning(
    "supply supplies production available availability stock inventory output generation",
    f"{_MONEY} used unused remaining point node id name demand",
)
DEMAND = _meaning(
    "demand demands requirement requirements required need needs needed consumption",
    f"{_MONEY} met unmet point node id name supply",
)
AMOUNT = _meaning("amount quantity qty volume units tonnes tons pallets ordered demand", _MONEY)
LONGITUDE, LATITUDE = _meaning("longitude lon lng"), _meaning("latitude lat")
TOTAL = _meaning("total totals subtotal sum")

# What a table, or the type of a node, is called.
SUPPLIER = _meaning(
    "supply supplies supplier suppliers source sources plant plants factory factories origin "
    "origins mill mills producer producers generator generators"
)
CUSTOMER = _meaning(
    "demand demands sink sinks customer customers market markets destination destinations store "
    "stores shop shops consumer consumers client clients retailer retailers"
)
SIDES = {"supply": SUPPLIER, "demand": CUSTOMER}
ORDERS = _meaning("order orders pin pins pinned contract contracts commitments")
DECISIONS = _meaning(
    "shipment shipments shipped decision decisions solution flow flows allocation variables",
    f"{_MONEY} capacity",
)
NO_AMOUNT = _meaning(
    "id key no nr num number index row code zip postcode year month week date version rank "
    f"lanes speed grade flag width height age x y z lat latitude lon lng longitude {_DERIVED}"
)


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """Splits a name into its lower-case words, leaving out a unit in brackets."""
    parts = _BETWEEN_WORDS.split(_BRACKETS.sub("", text[:_LONGEST]))
    return frozenset(part.casefold() for part in parts if part)


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Normalises a name by dropping its case, its punctuation and a unit in brackets."""
    return "".join(filter(str.isalnum, _BRACKETS.sub("", name[:_LONGEST]).casefold()))


def in_brackets(name: str) -> str:
    """The text in the brackets that end a name, or ""."""
    return found[1].strip() if (found := _BRACKETS.search(name[:_LONGEST])) else ""


def first_meant(titles: Iterable[str], meanings: dict[str, Meaning]) -> str | None:
    """The key of the meaning of the first title that has exactly one of `meanings`, or None."""
    for title in titles:
        meant = [name for name, meaning in meanings.items() if meaning.holds_for(title)]
        if len(meant) == 1:
            return meant[0]
    return None
