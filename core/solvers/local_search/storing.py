"""Fills the arrays on which the compiled moves work, and reads paths back from them."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from core.solvers.jit.marks import Array, Ints
from core.solvers.kernels.heap import HEAP_ENTRY
from core.solvers.kernels.moves.sweep import Shares
from core.solvers.kernels.store import (
    ARC,
    COST,
    DESIGN,
    KNOWN,
    LEG,
    NODE,
    NONE,
    PATH,
    PLACE,
    STATE,
    TALLY,
    Store,
)
from core.solvers.problem.arrays import Arrays, PathTable, ranges, starts_of
from core.solvers.problem.pair_limits import ScaledPath

_ROOM_FOR_PATHS, _ROOM_FOR_LEGS = 20_000, 200_000  # beyond twice what is in use
_NOTES = 64


def new_store(arrays: Arrays, rounds: int, plan: Sequence[ScaledPath]) -> Store:
    """Makes a store with no paths and no limits."""
    node_count, arc_count = len(arrays.sizes), len(arrays.tails)
    arcs = np.zeros(arc_count, ARC)
    arcs["tail"], arcs["head"], arcs["parallel"] = arrays.tails, arrays.heads, arrays.parallel
    costs = np.zeros(arrays.cost.size, COST)
    costs["cost"], costs["length"] = arrays.cost.ravel(), arrays.length.ravel()
    arcs["stride"] = np.isfinite(arrays.capacity)
    first_places = starts_of(np.where(arcs["stride"], rounds, 1))
    arcs["place"] = first_places[:-1]
    nodes = np.zeros(node_count + 1, NODE)
    nodes["size"][:-1], nodes["first_entering"] = arrays.sizes, arrays.first_entering
    _describe_terminals(arrays, nodes)
    nodes["place"] = first_places[-1] + np.arange(node_count + 1)
    places = np.zeros(first_places[-1] + node_count, PLACE)
    places["limit"], places["weight"] = np.inf, 1
    known, known_arcs, known_sinks = _known_pairs(arrays, plan)
    nodes["first_known"] = np.searchsorted(known_sinks, np.arange(node_count + 1))

    design = _design(arrays)
    designed = np.flatnonzero(design["is_optional"] | (design["minimum"] > 0))

    def notes(count: int) -> Ints:
        return np.zeros(count, dtype=np.int64)

    return Store(
        state=np.zeros(1, STATE),
        nodes=nodes,
        arcs=arcs,
        costs=costs,
        design=design,
        designed=np.intersect1d(designed, arrays.entering),
        entering=arrays.entering,
        sinks=arrays.sinks,
        places=places,
        paths=np.zeros(0, PATH),
        legs=np.zeros(0, LEG),
        known=known,
        known_arcs=known_arcs,
        overloaded=notes(len(places)),
        raised=notes(len(places)),
        journal=notes(_ROOM_FOR_PATHS),
        route=notes(node_count),
        heap=np.zeros(arc_count + 1, HEAP_ENTRY),
        chosen=notes(_NOTES),
        tallies=np.zeros(len(Shares._fields), TALLY),
    )


def _design(arrays: Arrays) -> Array:
    problem = arrays.problem
    if not problem.has_design:
        return np.zeros(0, DESIGN)
    design = np.zeros(len(arrays.tails), DESIGN)
    design["fixed_cost"], design["minimum"] = arrays.fixed_cost, arrays.minimum
    design["is_optional"][arrays.optional] = 1
    design["is_site"][list(problem.open_limit.arcs if problem.open_limit else ())] = 1
    return design


def _describe_terminals(arrays: Arrays, nodes: Array) -> None:
    problem, sinks = arrays.problem, arrays.sinks
    nodes["location"][:-1] = arrays.location
    nodes["first_cost"][:-1] = arrays.cost_row * len(arrays.tails)
    nodes["commodity"][:-1] = arrays.commodity
    nodes["first_source"] = nodes["only_source"] = NONE
    for source in problem.sources:
        if source not in problem.pairs.orders:
            node = nodes[problem.location[source]]
            nodes[source]["next_source"], node["first_source"] = node["first_source"], source
    sources = [problem.sources_of(sink) for sink in problem.sinks]
    nodes["only_source"][sinks] = [own[0] if len(own) == 1 else NONE for own in sources]
    from_one = np.array([problem.takes_all_from_one(sink) for sink in problem.sinks], dtype=bool)
    nodes["one_source"][sinks] = (nodes["only_source"][sinks] != NONE) | from_one
    nodes["one_real_source"][sinks] = problem.pairs.one_source & ~from_one
    nodes["is_shortfall"][list(problem.pairs.shortfall_sources)] = 1
    nodes["most_paths"][sinks] = [problem.pairs.paths_for(sink) for sink in problem.sinks]


def _known_pairs(arrays: Arrays, plan: Sequence[ScaledPath]) -> tuple[Array, Ints, list[int]]:
    rules = arrays.problem.pairs
    rows: list[tuple[int, int, tuple[int, ...], float, int, float]]
    rows = [(t, s, arcs, arrays.inexact(amount), 0, NONE) for s, t, amount, arcs in plan]
    rows += [(t, s, arcs, 0, 1, NONE) for (s, t), arcs in rules.routes.items()]
    rows += [(t, s, (), 0, 0, arrays.inexact(amount)) for (s, t), amount in rules.amounts.items()]
    rows.sort()
    known = np.zeros(len(rows), KNOWN)
    sinks, sources, routes, planned, is_pinned, amounts = list(zip(*rows)) or [()] * 6
    known["source"], known["planned"] = sources, planned
    known["route_pinned"], known["pinned_amount"] = is_pinned, amounts
    known["size"] = [len(route) for route in routes]
    known["first"] = starts_of(known["size"])[:-1]
    return known, np.fromiter(chain.from_iterable(routes), dtype=np.int64), list(sinks)


def places_of(store: Store, table: PathTable) -> Ints:
    """Returns the place of each entry of the table's arcs."""
    rounds = table.rounds[table.owners]
    places: Ints = store.arcs["place"][table.arcs] + rounds * store.arcs["stride"][table.arcs]
    return places


def with_paths(store: Store, table: PathTable) -> Store:
    """Returns the store with just these paths. `rank_overloads` must follow."""
    sizes = np.diff(table.starts)
    count, firsts = (
        len(table.arcs) + 2 * table.size,
        table.starts[:-1] + 2 * np.arange(table.size) + 1,
    )
    if (
        len(store.legs) < 1.5 * count + 8 * len(store.nodes)
        or len(store.paths) < 1.5 * table.size + 99
    ):
        legs = np.zeros(2 * count + 8 * len(store.nodes) + _ROOM_FOR_LEGS, LEG)
        store = store._replace(legs=legs, paths=np.zeros(2 * table.size + _ROOM_FOR_PATHS, PATH))
    paths, legs, state = store.paths[: table.size], store.legs[:count], store.state[0]
    paths["source"], paths["sink"], paths["round"] = table.sources, table.sinks, table.rounds
    paths["amount"], paths["first"], paths["size"], paths["laid"] = table.amounts, firsts, sizes, 1
    on_arcs = ranges(firsts, sizes)
    legs["path"], legs["arc"] = np.repeat(np.arange(table.size), sizes + 2), NONE
    legs["arc"][on_arcs], legs["place"][on_arcs] = table.arcs, places_of(store, table)
    legs["place"][firsts - 1] = store.nodes["place"][table.sources]
    legs["place"][firsts + sizes] = store.nodes["place"][table.sinks]
    _join_rings(store, legs)
    store.places["load"] = np.bincount(
        legs["place"], table.amounts[legs["path"]], len(store.places)
    )
    state["paths"], state["legs"], state["out_of_room"] = table.size, count, 0
    is_used = store.places["users"][: len(store.design)] > 0
    state["open_sites"] = store.design["is_site"][is_used].sum()
    return store


def _join_rings(store: Store, legs: Array) -> None:
    order = np.argsort(legs["place"], kind="stable")
    users = np.bincount(legs["place"], minlength=len(store.places))
    used = np.flatnonzero(users)
    starts = starts_of(users[used])
    following = np.roll(order, -1)
    following[starts[1:] - 1] = order[starts[:-1]]
    legs["next"][order], legs["previous"][following] = following, order
    store.places["users"], store.places["leg"][used] = users, order[starts[:-1]]


def rank_overloads(store: Store) -> None:
    overloaded = np.flatnonzero(store.places["load"] > store.places["limit"])
    store.places["rank"] = NONE
    store.places["rank"][overloaded] = np.arange(len(overloaded))
    store.overloaded[: len(overloaded)] = overloaded
    store.state[0]["overloaded"] = len(overloaded)


def laid_paths(store: Store) -> PathTable:
    paths = store.paths[: store.state[0]["paths"]]
    paths = paths[paths["laid"] == 1]
    arcs = store.legs["arc"][ranges(paths["first"], paths["size"])]
    columns = (paths[name].copy() for name in ("source", "sink", "round", "amount"))
    sources, sinks, rounds, amounts = columns
    return PathTable(sources, sinks, rounds, amounts, starts_of(paths["size"]), arcs)
