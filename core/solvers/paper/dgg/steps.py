"""Records what the Modified DGG algorithm does, with a caption that says what, why and how much."""

from collections.abc import Iterable

from core.model.amounts import Amount, ratio
from core.model.results import Path
from core.model.steps import Standing, Step, StepKind, slack_name
from core.model.wording import counted, listed
from core.solvers.paper.dgg.algorithm import Observer
from core.solvers.paper.dgg.lessons import LESSONS, Term, parallel_marks
from core.solvers.paper.dgg.search import Cycle, SingularDigraph
from core.solvers.paper.dgg.state import Piece, State, arcs_of
from core.solvers.problem.problem import Problem

_MOST_ENTRIES = 500_000  # arcs, sinks and paths, over all recorded steps
_MOST_ARCS_NAMED = 3
_TERMS: dict[StepKind, tuple[Term, ...]] = {
    "start": ("idea",),
    "cycle": ("singular", "cycle"),
    "augment": ("shift",),
    "digraph": ("singular", "digraph"),
    "split": ("split",),
    "end": ("outcome",),
}


class Recorder(Observer):
    """Watches the rounding, and writes each of its steps down with a caption."""

    _state: State

    def __init__(self, problem: Problem, lower: bool, paths_per_pair: int) -> None:
        self.steps: list[Step] = []
        self.complete = True
        self._problem, self._lower, self._paths_per_pair = problem, lower, paths_per_pair
        self._unit, self._turned, self._entries = 1, False, 0
        self._slack = 0
        self._parallel_marks = parallel_marks(problem.network)
        self._finished: list[Path] = []
        self._explained: set[Term] = set()

    def measured_in(self, unit: int, turned: bool) -> None:
        self._unit, self._turned = unit, turned

    def started(self, state: State) -> None:
        self._state = state
        self._slack = max((piece.amount for piece in state.travelling), default=0)
        total = self._text(sum(piece.amount for piece in state.travelling))
        text = f"The arcs carry a split flow of {total}, and each sink stands at its own node."
        if len({piece.sink for piece in state.travelling}) < len(state.travelling):
            text += " Since a pair may use several paths, sinks start out split into parts."
        self._record("start", text)

    def moved_at_first(self, piece: Piece) -> None:
        why = (
            f"Each arc on its way carried at least {self._text(piece.amount)}, and loses that much"
        )
        self._record("move", f"{self._journey(piece)}. {why}.")

    def found_cycle(self, cycle: Cycle) -> None:
        forward, backward = cycle
        text = (
            f"No sink can move, so flow has to be shifted. Here is a nice alternating cycle, with "
            f"{counted(len(forward), 'forward arc')} and {counted(len(backward), 'backward arc')}."
        )
        self._record("cycle", text, forward, backward)

    def augmented(self, cycle: Cycle, amount: int) -> None:
        falling, rising = (cycle.backward, cycle.forward) if self._lower else cycle
        text = (
            f"A flow of {self._text(amount)} is taken off {self._arc_names(falling)}, and put on "
            f"{self._arc_names(rising)} instead. No more is shifted, because {self._limit(cycle)}."
        )
        self._record("augment", text, *cycle)

    def _limit(self, cycle: Cycle) -> str:
        """Says what kept the shift round the cycle from being larger."""
        state = self._state
        falling, rising = (cycle.backward, cycle.forward) if self._lower else cycle
        if emptied := [arc for arc in falling if arc not in state.flow]:
            return f"{self._arc_names(emptied[:1])} is now empty"
        arc, piece = next(
            (arc, piece)
            for arc in rising
            for piece in state.pieces_at[state.heads[arc]]
            if piece.amount == state.flow[arc]
        )
        return (
            f"{self._arc_names([arc])} now carries exactly the {self._text(piece.amount)} "
            f"that {self._name(piece.sink)} needs"
        )

    def found_digraph(self, digraph: SingularDigraph, chosen: Piece) -> None:
        state = self._state
        supply = sum(state.flow[arc] for arc in digraph.arcs if arc >= state.first_dummy)
        text = (
            f"No sink can move, and no cycle closes at {self._name(digraph.junction)}: all its "
            f"ways in but one lead back to sources without a fork. They form a singular digraph, "
            f"which holds {self._text(supply)}."
        )
        self._record("digraph", text, [digraph.entry], digraph=digraph.arcs)

    def split(self, piece: Piece, part: Piece) -> None:
        source, amount = self._name(self._state.paths[-1].source), self._text(part.amount)
        text = (
            f"{source} has only {amount} left, so {self._name(piece.sink)} is split: {amount} "
            f"gets its path from {source}, and {self._text(piece.amount)} waits at "
            f"{self._name(piece.node)} for another source."
        )
        self._record("split", text)

    def emptied(self, digraph: SingularDigraph, chosen: Piece) -> None:
        text = (
            f"The singular digraph is used up. {self._name(chosen.sink)} still needs "
            f"{self._text(chosen.amount)}, which is exactly what its last way in carries, so it "
            f"can move again."
        )
        self._record("emptied", text, [digraph.entry])

    def moved(self, pieces: list[Piece]) -> None:
        journeys = listed([self._journey(piece) for piece in pieces], 3)
        why = "The arcs on the way now carried enough, and each loses the amount that crossed it"
        self._record("move", f"{journeys}. {why}.")

    def finished(self) -> None:
        paths = counted(len(self._state.paths), "path")
        bound = "above its split flow minus" if self._lower else "below its split flow plus"
        slack = slack_name("sources" if self._turned else "sinks", self._paths_per_pair)
        text = (
            f"No flow is left, and every sink is served, on {paths}. Each arc's load is {bound} "
            f"the {slack}, which is {self._text(self._slack)}. That is the theorem."
        )
        self._record("end", text, last=True)

    def _real(self, arcs: Iterable[int]) -> tuple[int, ...]:
        return self._problem.real_arcs(self._state.real(arcs))

    def _name(self, node: int) -> str:
        return self._problem.names([node])

    def _arc_names(self, arcs: Iterable[int]) -> str:
        """Lists the arcs by name, with the number that tells parallel arcs apart."""
        names = [
            f"{self._problem.arc_names([arc])} {self._parallel_marks.get(arc, '')}".rstrip()
            for arc in self._state.real(arcs)
        ]
        return listed(names, most=_MOST_ARCS_NAMED)

    def _text(self, amount: int) -> str:
        return self._problem.text(ratio(amount, self._unit))

    def _amount(self, amount: Amount) -> Amount:
        return ratio(amount, self._unit * self._problem.scale)

    def _journey(self, piece: Piece) -> str:
        who = f"{self._name(piece.sink)} ({self._text(piece.amount)})"
        if piece in self._state.travelling:
            return f"{who} moves back to {self._name(piece.node)}"
        path = next(r for r in reversed(self._state.paths) if r.sink == piece.sink)
        return f"{who} reaches {self._name(path.source)}, which finishes its path"

    def _lesson(self, kind: StepKind) -> str:
        terms = [*_TERMS.get(kind, ())]
        if self._turned:
            terms.append("reversal")
        new = [term for term in terms if term not in self._explained]
        self._explained.update(new)
        return "\n\n".join(LESSONS[term] for term in new)

    def _paths(self) -> tuple[Path, ...]:
        """Returns the paths that are finished so far, in the network's own terms."""
        for path in self._state.paths[len(self._finished) :]:
            source, sink, amount, arcs = path.reversed() if self._turned else path
            ends = self._problem.ids([source, sink])
            self._finished.append(Path(ends[0], ends[1], self._amount(amount), self._real(arcs)))
        return tuple(self._finished)

    def _record(
        self,
        kind: StepKind,
        sentence: str,
        forward: Iterable[int] = (),
        backward: Iterable[int] = (),
        digraph: Iterable[int] = (),
        last: bool = False,
    ) -> None:
        state, node, real = self._state, self._problem.nodes.__getitem__, self._real
        self._entries += len(state.flow) + len(state.travelling) + len(state.paths)
        if self._entries > _MOST_ENTRIES and self.steps and not last:
            self.complete = False
            return
        flow = {arc: self._amount(state.flow[arc]) for arc in real(state.flow)}
        walked = [arc for piece in state.travelling for arc in arcs_of(piece.trail)]
        self._entries += len(walked)
        standings = (
            Standing(node(piece.sink).id, node(piece.node).id, self._amount(piece.amount))
            for piece in state.travelling
        )
        self.steps.append(
            Step(
                kind=kind,
                sentence=sentence,
                lesson=self._lesson(kind),
                finished=self._paths(),
                flow=flow,
                standings=tuple(standings),
                walked=real(dict.fromkeys(walked)),
                singular=tuple(arc for arc in flow if state.heads[arc] in state.singular_heads),
                forward=real(forward),
                backward=real(backward),
                digraph=real(digraph),
            )
        )
