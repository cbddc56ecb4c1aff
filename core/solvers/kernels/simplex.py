"""The network simplex method in whole numbers, with block search and strongly feasible trees."""

from typing import Annotated, NamedTuple

import numpy as np

from core.solvers.jit.marks import Array, Ints, kernel

NONE = -1
AT_ZERO, IN_TREE, FULL = 1, 0, -1  # the sign is the way in which an arc's flow may change
# Nearly all the time goes into walking subtrees, so what that needs is kept small and together.
TREE_NODE = np.dtype([(name, np.int32) for name in ("parent", "child", "next", "previous")])


class Basis(NamedTuple):
    """A spanning tree whose arcs have a reduced cost of 0. Other arcs are empty or full."""

    tails: Ints
    heads: Ints
    costs: Ints
    room: Ints
    flow: Ints
    status: Ints
    potentials: Ints
    tree: Annotated[Array, TREE_NODE, 1]  # the root is last
    arc_up: Ints  # from each node to its parent
    size: Ints  # of each node's subtree
    queue: Ints
    cursor: Ints  # one number: where the search for an arc goes on


@kernel
def _entering(basis: Basis, block: int) -> int:
    """Returns the most promising arc of the first block that has any, or NONE."""
    arc, count, best, steepest = basis.cursor[0], len(basis.tails), NONE, 0
    for looked in range(1, count + 1):
        reduced = basis.costs[arc] + basis.potentials[basis.tails[arc]]
        slope = basis.status[arc] * (reduced - basis.potentials[basis.heads[arc]])
        if slope < steepest:
            best, steepest = arc, slope
        arc = arc + 1 if arc + 1 < count else 0
        if best != NONE and looked >= block:
            break
    basis.cursor[0] = arc
    return best


@kernel
def _spare(basis: Basis, arc: int, leaving: int) -> int:
    """Returns how much more can leave this end of the arc."""
    return int(
        basis.room[arc] - basis.flow[arc] if basis.tails[arc] == leaving else basis.flow[arc]
    )


@kernel
def _hang(basis: Basis, node: int, parent: int, arc: int) -> None:
    tree = basis.tree
    own = tree[node]
    if own["previous"] == NONE:
        tree[own["parent"]]["child"] = own["next"]
    else:
        tree[own["previous"]]["next"] = own["next"]
    if own["next"] != NONE:
        tree[own["next"]]["previous"] = own["previous"]
    own["parent"], own["previous"], own["next"] = parent, NONE, tree[parent]["child"]
    basis.arc_up[node] = arc
    if own["next"] != NONE:
        tree[own["next"]]["previous"] = node
    tree[parent]["child"] = node


@kernel
def _shift(basis: Basis, top: int, skipped: int, change: int) -> int:
    """Changes the potentials of a subtree, but for the part under `skipped`. Returns how many."""
    tree, queue, done, count = basis.tree, basis.queue, 0, 1
    queue[0] = top
    while done < count:
        basis.potentials[queue[done]] += change
        child = tree[queue[done]]["child"]
        done += 1
        while child != NONE:
            if child != skipped:
                queue[count] = child
                count += 1
            child = tree[child]["next"]
    return count


@kernel
def _resize_up(basis: Basis, node: int, top: int, change: int) -> None:
    while node != top:
        basis.size[node] += change
        node = basis.tree[node]["parent"]


@kernel
def _send_up(basis: Basis, node: int, top: int, amount: int) -> None:
    while node != top:
        arc = basis.arc_up[node]
        basis.flow[arc] += amount if basis.tails[arc] == node else -amount
        node = basis.tree[node]["parent"]


@kernel
def _pivot(basis: Basis, arc: int) -> int:
    """Sends flow round the arc's cycle: down to `start`, over the arc, and up from `end`."""
    tree, start, end = basis.tree, basis.tails[arc], basis.heads[arc]
    if basis.status[arc] == FULL:
        start, end = end, start
    down, up = start, end
    down_amount, down_cut, up_amount, up_cut = basis.room[arc], NONE, basis.room[arc], NONE
    # Of the arcs that block, the last one in the cycle's direction leaves. That prevents cycling.
    while down != up:
        if basis.size[down] < basis.size[up]:
            spare = _spare(basis, basis.arc_up[down], tree[down]["parent"])
            if spare < down_amount:
                down_amount, down_cut = spare, down
            down = tree[down]["parent"]
        else:
            spare = _spare(basis, basis.arc_up[up], up)
            if spare <= up_amount:
                up_amount, up_cut = spare, up
            up = tree[up]["parent"]
    amount = min(down_amount, up_amount)
    if amount > 0:
        basis.flow[arc] += basis.status[arc] * amount
        _send_up(basis, start, up, -amount)
        _send_up(basis, end, up, amount)
    cut, inner, outer = down_cut, start, end
    if up_cut != NONE and up_amount <= down_amount:
        cut, inner, outer = up_cut, end, start
    if cut == NONE:
        basis.status[arc] = -basis.status[arc]
        return 0
    leaving = basis.arc_up[cut]
    basis.status[arc], basis.status[leaving] = IN_TREE, FULL if basis.flow[leaving] else AT_ZERO
    reduced = (
        basis.costs[arc] + basis.potentials[basis.tails[arc]] - basis.potentials[basis.heads[arc]]
    )
    moved = basis.size[cut]
    _resize_up(basis, tree[cut]["parent"], up, -moved)
    _resize_up(basis, outer, up, moved)
    node, parent, link, below = inner, outer, arc, 0
    while parent != cut:  # the way from the new arc up to the old one turns upside down
        above, old_link, old_size = tree[node]["parent"], basis.arc_up[node], basis.size[node]
        _hang(basis, node, parent, link)
        basis.size[node] = moved - below
        node, parent, link, below = above, node, old_link, old_size
    change = reduced if inner == basis.heads[arc] else -reduced
    if 2 * moved < len(tree):
        return _shift(basis, inner, NONE, change)
    return _shift(basis, len(tree) - 1, inner, -change)


@kernel
def pivots(basis: Basis, block: int, most_work: int) -> int:
    """Returns 1 once the flow is the cheapest, and 0 if it needs more work."""
    work = 0
    while work < most_work:
        arc = _entering(basis, block)
        if arc == NONE:
            return 1
        work += block + _pivot(basis, arc)
    return 0
