"""The command that verifies a plan or a result file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator

from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import printable
from core.formats.files import errors_at
from core.formats.results import result_json
from core.model.amounts import short_text
from core.model.errors import VerificationError
from core.model.outages import Outages
from core.model.results import PartialRouting, Routing
from core.model.wording import counted
from core.plans import restore
from core.reports import headline, outages
from core.verifier import verify

_NOT_REPLAYED = "rests on a solver's word, and cannot be replayed."


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("check", help="verify a network's plan, or a result file against its network")
    parser.set_defaults(command=_check)
    add_network_argument(parser)
    about = "a result, as --json prints it; default: the plan in FILE"
    parser.add_argument("result", metavar="RESULT", nargs="?", help=about)


def _check(options: Namespace) -> None:
    network = read_network(options)
    if options.result:
        result = result_json.load(options.result)
        try:
            verify(network, result)
        except VerificationError as error:
            raise VerificationError(f"{options.result} is wrong: {error}") from None
    else:
        with errors_at(options.file):
            result = restore(network)
    print("Valid: the paths, the balances and every reported figure are right.")
    if isinstance(result, Outages):
        print(printable(outages.headline(network, result)), *_about_cases(result), sep="\n")
        return
    print(printable(headline(network, result)))
    if getattr(result, "surplus", False) and not network.surplus:
        print("The result treats supplies as upper limits, which the network file does not.")
    if isinstance(result, Routing):
        print(*_about_bounds(result), sep="\n")
    elif isinstance(result, PartialRouting) and result.proof == "solver":
        print(f"That no choice serves more {_NOT_REPLAYED}")


def _about_cases(study: Outages) -> Iterator[str]:
    failing = [case for case in study.cases if case.fit != "fits" and case.decided]
    by_the_common_cut = "split-flow-overloads" if study.bottleneck else None
    if count := sum(not case.bottleneck and case.fit != by_the_common_cut for case in failing):
        yield f"In {counted(count, 'case')}, that nothing fits comes with no cut to replay."


def _about_bounds(routing: Routing) -> Iterator[str]:
    for certificate in routing.certificates:
        bound = f"The bound of {short_text(certificate.bound)} on the {certificate.goal}"
        is_solvers = certificate.proof == "solver"
        yield f"{bound} {_NOT_REPLAYED if is_solvers else 'was replayed exactly.'}"
    if routing.alternatives:
        yield "The figures of its alternatives come with no paths to check."
    is_at_cut = routing.objective == "congestion" and routing.proof == "split-flow"
    if not routing.certificates and is_at_cut and routing.bottleneck:
        yield "The bound on the congestion was replayed exactly."
    elif not routing.certificates:
        yield "Its lower bound, and any claim to be optimal, come with no certificate to replay."
