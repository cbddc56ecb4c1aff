"""The command that verifies a plan or a result file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import printable
from core.formats.files import errors_at
from core.formats.results import result_json
from core.model.errors import VerificationError
from core.model.results import Routing
from core.plans import restore
from core.reports import headline
from core.verifier import verify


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
    print(printable(headline(network, result)))
    if getattr(result, "surplus", False) and not network.surplus:
        print("The result treats supplies as upper limits, which the network file does not.")
    if isinstance(result, Routing) and (result.optimal or result.lower_bound):
        by_cut = result.congestion == result.fractional_congestion or result.proof == "split-flow"
        if not (result.objective == "congestion" and result.bottleneck and by_cut):
            print("Its lower bound, and any claim to be optimal, come with no cut to recheck.")
