"""The pricing step of column generation: finds paths with a negative reduced cost.

A wider path can carry more of its pair's amount, so the search keeps, at each node, every label
that is wider than the shorter ones.
"""

import math
from typing import Annotated, NamedTuple

from core.solvers.jit.marks import Array, Floats, Ints, kernel, record_type
from core.solvers.kernels.heap import Heap, drop_first, push
from core.solvers.kernels.store import NONE

LABEL = record_type(node=int, arc=int, parent=int, length=float, width=float)
OFFER = record_type(label=int, reduced=float, gain=float)
COLUMN = record_type(pair=int, end=int)


class OwnTolls(NamedTuple):
    """Tolls that single sinks pay. Those of sink `t` are the entries from `firsts[t]` on."""

    firsts: Ints
    arcs: Ints
    tolls: Floats


class PricingInput(NamedTuple):
    """The data for sinks that share their sources. A sink's pairs are numbered by those."""

    tails: Ints
    first_entering: Ints
    entering: Ints
    lengths: Floats  # of each arc: its cost and its dual value, never below 0
    widths: Floats
    ahead: Floats  # of each node: the least reduced length of a path to it from a source
    source_rank: Ints  # of each node, or NONE
    source_prices: Floats  # by rank
    location: Ints  # from here on, of each terminal
    sink_prices: Floats
    first_pair: Ints
    least: Floats  # from here on, of each pair: what a path must carry if it is used
    most: Floats  # 0 where the pair gets no new path
    fees: Floats  # the dual value of its limit on paths
    own_tolls: OwnTolls


class Scratch(NamedTuple):
    """The working memory of the search, and the columns that it has found."""

    heap: Heap
    labels: Annotated[Array, LABEL, 1]
    widest: Floats  # of each node
    offers: Annotated[Array, OFFER, 1]  # of each source
    columns: Annotated[Array, COLUMN, 1]  # the paths found, whose arcs end at `end`
    arcs: Ints
    counts: Ints  # of columns, and of labels looked at
    gain: Floats  # the sum of what each pair could gain: one number, at most 0


@kernel
def _make_offers(given: PricingInput, scratch: Scratch, sink: int) -> None:
    heap, labels, widest = scratch.heap, scratch.labels, scratch.widest
    narrowest, first, pairs = math.inf, labels[0], given.first_pair[sink]
    first["node"], first["arc"] = given.location[sink], NONE
    first["length"] = first["width"] = 0.0
    for source in range(len(given.source_prices)):
        offer = scratch.offers[source]
        offer["label"], offer["reduced"], offer["gain"] = NONE, 0.0, 0.0
        if given.most[pairs + source] > 0:
            first["width"] = max(first["width"], given.most[pairs + source])
            narrowest = min(narrowest, given.least[pairs + source])
    count, size = 1, push(heap, 0, 0.0, 0)
    while size > 0:
        number = heap[0]["item"]
        size = drop_first(heap, size)
        label = labels[number]
        if label["width"] <= widest[label["node"]]:
            continue
        widest[label["node"]] = label["width"]
        source = given.source_rank[label["node"]]
        if (
            source != NONE
            and given.most[pairs + source] > 0
            and label["width"] >= given.least[pairs + source]
        ):
            net = label["length"] - given.source_prices[source] - given.sink_prices[sink]
            gain = net * min(label["width"], given.most[pairs + source])
            offer = scratch.offers[source]
            if gain < offer["gain"]:
                offer["label"], offer["gain"] = number, gain
                offer["reduced"] = gain + given.fees[pairs + source]
        for entering in range(
            given.first_entering[label["node"]], given.first_entering[label["node"] + 1]
        ):
            arc = given.entering[entering]
            tail, length = given.tails[arc], label["length"] + given.lengths[arc]
            width, key = min(label["width"], given.widths[arc]), length + given.ahead[tail]
            if key < given.sink_prices[sink] and width > widest[tail] and width >= narrowest:
                if count == len(labels):
                    scratch.gain[0] = -math.inf  # not every path was seen, so there is no bound
                    break
                new = labels[count]
                new["node"], new["arc"], new["parent"] = tail, arc, number
                new["length"], new["width"] = length, width
                size = push(heap, size, key, count)
                count += 1
    for number in range(count):
        widest[labels[number]["node"]] = 0.0
    scratch.counts[1] += 4 * count + len(given.source_prices)


@kernel
def _keep(given: PricingInput, scratch: Scratch, sink: int, source: int) -> None:
    count, label = scratch.counts[0], scratch.labels[scratch.offers[source]["label"]]
    end = scratch.columns[count - 1]["end"] if count > 0 else 0
    if count == len(scratch.columns) or end + len(scratch.widest) > len(scratch.arcs):
        return
    column = scratch.columns[count]
    column["pair"] = given.first_pair[sink] + source
    while label["arc"] != NONE:
        scratch.arcs[end] = label["arc"]
        end += 1
        label = scratch.labels[label["parent"]]
    column["end"] = end
    scratch.counts[0] += 1


@kernel
def _charge(given: PricingInput, sink: int, sign: int) -> None:
    """Adds a sink's own tolls to the lengths, or takes them off again."""
    own = given.own_tolls
    for entry in range(own.firsts[sink], own.firsts[sink + 1]):
        arc = own.arcs[entry]
        given.lengths[arc] = max(given.lengths[arc] + sign * own.tolls[entry], 0.0)


@kernel
def price(
    given: PricingInput, scratch: Scratch, sinks: Ints, each: int, margin: float, last_work: int
) -> int:
    """Keeps the `each` best paths to each of these sinks. Returns how many sinks it got through."""
    offers, source_count = scratch.offers, len(given.source_prices)
    for number in range(len(sinks)):
        _charge(given, sinks[number], 1)
        _make_offers(given, scratch, sinks[number])
        _charge(given, sinks[number], -1)
        for source in range(source_count):
            scratch.gain[0] += offers[source]["gain"]
        for _ in range(each):
            best = 0
            for source in range(source_count):
                if offers[source]["reduced"] < offers[best]["reduced"]:
                    best = source
            if offers[best]["reduced"] >= -margin:
                break
            _keep(given, scratch, sinks[number], best)
            offers[best]["reduced"] = 0.0
        if scratch.counts[1] >= last_work:
            return number + 1
    return len(sinks)
