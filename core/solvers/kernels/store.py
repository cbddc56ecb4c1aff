"""The arrays that hold a routing while moves change it.

A place is whatever paths load: an arc in one round, a source or a sink. A path's legs lie side by
side: one at its source, one for each arc, and one at its sink. The legs at a place form a ring.
"""

from typing import Annotated, NamedTuple

from core.solvers.jit.marks import Array, Ints, record_type
from core.solvers.kernels.heap import Heap

NONE = -1


NODE = record_type(
    size=float,  # its supply or demand
    location=int,  # the node of the graph where it lies
    commodity=int,
    first_cost=int,  # where its commodity's row of `Store.costs` starts
    first_source=int,  # of the products' sources that lie at this node, or NONE
    next_source=int,
    only_source=int,  # of a sink whose commodity has just one, or NONE
    one_source=int,  # whether a sink must take all from one source
    most_paths=int,  # for each pair of a sink
    is_shortfall=int,  # whether a source stands for what is left unmet
    one_real_source=int,  # whether a sink may have one source beside that
    place=int,
    first_entering=int,  # the next node's entry ends the range
    first_known=int,  # likewise
    distance=float,  # from here on, what one search or one move notes
    onward=int,
    reached=int,
    position=int,
    met=int,
    met_at=int,
)
ARC = record_type(
    tail=int,
    head=int,
    place=int,  # in the first round
    stride=int,  # 1, or 0 on an unlimited arc, where all rounds share a place
    parallel=int,  # the next open arc with the same ends, in a ring
)
COST = record_type(
    cost=float,
    length=float,  # the cost, or a little more than 0 if that is less
)
PLACE = record_type(
    limit=float,
    load=float,
    weight=float,  # the penalty for each unit above the limit
    leg=int,
    users=int,
    rank=int,  # among the overloaded places
)
# What an arc costs beyond its load. Arcs and places are the same where this counts: in one round.
DESIGN = record_type(
    fixed_cost=float,
    minimum=float,
    is_optional=int,  # whether the minimum lapses if it is not used
    is_site=int,  # whether it counts towards `most_open`
)
PATH = record_type(source=int, sink=int, round=int, amount=float, first=int, size=int, laid=int)
LEG = record_type(path=int, arc=int, place=int, next=int, previous=int)
# A pair with a pin or a path in the plan. Its route is in `Store.known_arcs`.
KNOWN = record_type(
    source=int,
    first=int,
    size=int,
    planned=float,
    route_pinned=int,
    pinned_amount=float,  # or NONE
)
TALLY = record_type(calls=int, work=int, improvements=int)
STATE = record_type(
    seed=int,
    work=int,  # arcs looked at, as a measure of time
    moves=int,
    stamp=int,
    paths=int,  # how many entries of these arrays are in use
    legs=int,
    journal=int,
    overloaded=int,
    raised=int,
    route=int,
    route_start=int,
    out_of_room=int,
    moves_until_weighting=int,
    weightings=int,
    change=float,  # of the score, since the move began
    design_score=float,  # the fixed costs and the missed minimums, as a part of the score
    open_sites=int,
    barred=int,  # an arc that searches avoid, or NONE
    waived=int,  # an arc that searches take as open, or NONE
    fixed_share=float,  # of an unused arc's fixed cost, which a search counts as its length
    rounds=int,  # from here on, the problem
    most_open=int,
    grain=float,  # amounts change by multiples of this
    tolerance=float,
    cost_weight=float,  # from here on, the score's terms; see `Weights`
    overload_penalty=float,
    oversize_penalty=float,
    history_share=float,
    path_penalty=float,
    rule_penalty=float,
    plan_bonus=float,
    service_bonus=float,
    noise=float,
    temperature=float,
)


class Store(NamedTuple):
    """All that a move reads and writes. `nodes` has an entry for each terminal too."""

    state: Annotated[Array, STATE, 1]  # one record
    nodes: Annotated[Array, NODE, 1]
    arcs: Annotated[Array, ARC, 1]
    costs: Annotated[Array, COST, 1]  # a row of all arcs for each commodity with costs of its own
    design: Annotated[Array, DESIGN, 1]  # of each arc, or empty
    designed: Ints  # the arcs that have a fixed cost or a minimum
    entering: Ints  # the open arcs, by head
    sinks: Ints
    places: Annotated[Array, PLACE, 1]
    paths: Annotated[Array, PATH, 1]
    legs: Annotated[Array, LEG, 1]
    known: Annotated[Array, KNOWN, 1]
    known_arcs: Ints
    overloaded: Ints
    raised: Ints  # the places whose weight is above 1
    journal: Ints  # the paths that the move has laid or lifted
    route: Ints  # under construction
    heap: Heap
    chosen: Ints  # a move's own notes
    tallies: Annotated[Array, TALLY, 1]  # of each move
