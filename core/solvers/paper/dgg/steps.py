"""Records what the Modified DGG algorithm does, with a sentence for each step."""

from collections.abc import Iterable

from core.model.amounts import Amount, ratio
from core.model.steps import Standing, Step, StepKind
from core.model.wording import counted, listed
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.dgg.search import Cycle, SingularDigraph
from core.solvers.paper.dgg.state import Piece, State
from core.solvers.problem import Problem

_MOST_ENTRIES = 500_000  # arcs and sinks, over all recorded steps


class Recorder(Observer):
    _state: State

    def __init__(self, problem: Problem, lower: bool) -> None:
        self.steps: list[Step] = []
        self.complete = True
        self._problem, self._lower = problem, lower
        self._unit, self._turned, self._entries = 1, False, 0

    def measured_in(self, unit: int, turned: bool) -> None:
        self._unit, self._turned = unit, turned

    def started(self, state: State) -> None:
        self._state = state
        text = "Each sink stands at its own node and will travel back along the flow to a source."
        if self._turned:
            text = "With all arcs reversed, each source plays a sink and travels along the flow."
        self._record("start", text)

    def moved_at_first(self, piece: Piece) -> None:
        text = f"{self._journey(piece)}, over arcs that each carried at least that much."
        self._record("move", f"Preliminary phase: {text}")

    def found_cycle(self, cycle: Cycle) -> None:
        forward, backward = cycle
        text = (
            f"A nice alternating cycle is found, with {counted(len(forward), 'forward arc')} and "
            f"{counted(len(backward), 'backward arc')}; the backward ones are singular."
        )
        self._record("cycle", text, forward, backward)

    def augmented(self, cycle: Cycle, amount: int) -> None:
        falling, rising = ("backward", "forward") if self._lower else ("forward", "backward")
        emptied = any(arc not in self._state.flow for arc in cycle.forward + cycle.backward)
        until = "an arc is empty" if emptied else "an arc carries exactly a waiting sink's amount"
        text = f"{self._text(amount)} moves from the {falling} to the {rising} arcs, until {until}."
        self._record("augment", text, *cycle)

    def found_digraph(self, digraph: SingularDigraph, chosen: Piece) -> None:
        text = (
            f"No cycle closes at {self._name(digraph.junction)}: all other ways into it form a "
            f"singular digraph, whose sources have no other outlet."
        )
        self._record("digraph", text, [digraph.entry], digraph=digraph.arcs)

    def split(self, piece: Piece, part: Piece) -> None:
        path = self._state.paths[-1]
        text = (
            f"{self._name(piece.sink)} is split: {self._text(part.amount)} takes all that is left "
            f"at {self._name(path.source)}, and {self._text(piece.amount)} waits at "
            f"{self._name(piece.node)}."
        )
        self._record("split", text, digraph=path.arcs)

    def emptied(self, digraph: SingularDigraph, chosen: Piece) -> None:
        text = (
            f"The singular digraph is used up, and {self._name(chosen.sink)} is left with "
            f"{self._text(chosen.amount)}, exactly what its last way in carries."
        )
        self._record("emptied", text, [digraph.entry])

    def moved(self, pieces: list[Piece]) -> None:
        self._record("move", f"{listed([self._journey(piece) for piece in pieces], 3)}.")

    def finished(self) -> None:
        paths = counted(len(self._state.paths), "path")
        self._record(
            "end", f"No flow is left, and every sink is served: {paths} in all.", last=True
        )

    def _real(self, arcs: Iterable[int]) -> tuple[int, ...]:
        return self._problem.real_arcs(self._state.real(arcs))

    def _name(self, node: int) -> str:
        return self._problem.names([node])

    def _text(self, amount: int) -> str:
        return self._problem.text(ratio(amount, self._unit))

    def _amount(self, amount: Amount) -> Amount:
        return ratio(amount, self._unit * self._problem.scale)

    def _journey(self, piece: Piece) -> str:
        who = f"{self._name(piece.sink)} ({self._text(piece.amount)})"
        if piece in self._state.travelling:
            return f"{who} moves to {self._name(piece.node)}"
        path = next(r for r in reversed(self._state.paths) if r.sink == piece.sink)
        return f"{who} reaches {self._name(path.source)}"

    def _record(
        self,
        kind: StepKind,
        sentence: str,
        forward: Iterable[int] = (),
        backward: Iterable[int] = (),
        digraph: Iterable[int] = (),
        last: bool = False,
    ) -> None:
        state, node, real = self._state, self._problem.node, self._real
        self._entries += len(state.flow) + len(state.travelling)
        if self._entries > _MOST_ENTRIES and self.steps and not last:
            self.complete = False
            return
        flow = {arc: self._amount(state.flow[arc]) for arc in real(state.flow)}
        standings = (
            Standing(node(piece.sink).id, node(piece.node).id, self._amount(piece.amount))
            for piece in state.travelling
        )
        self.steps.append(
            Step(
                kind=kind,
                sentence=sentence,
                flow=flow,
                standings=tuple(standings),
                singular=tuple(arc for arc in flow if state.heads[arc] in state.singular_heads),
                forward=real(forward),
                backward=real(backward),
                digraph=real(digraph),
            )
        )
