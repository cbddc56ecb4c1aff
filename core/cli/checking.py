"""The command that verifies a result file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core.cli.reading import add_network_argument, read_network
from core.formats.results import result_json
from core.model.errors import VerificationError
from core.model.results import Routing
from core.verifier import verify


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("check", help="verify a result file against its network")
    parser.set_defaults(command=_check)
    add_network_argument(parser)
    parser.add_argument("result", metavar="RESULT", help="a result, as --json prints it")


def _check(options: Namespace) -> None:
    network, result = read_network(options), result_json.load(options.result)
    try:
        verify(network, result)
    except VerificationError as error:
        raise VerificationError(f"{options.result} is wrong: {error}") from None
    print("Valid: the paths, the balances and every reported figure are right.")
    if getattr(result, "surplus", False) and not network.surplus:
        print("The result treats supplies as upper limits, which the network file does not.")
    if isinstance(result, Routing) and (result.optimal or result.lower_bound):
        by_cut = result.congestion == result.fractional_congestion or result.proof == "split-flow"
        if not (result.objective == "congestion" and result.bottleneck and by_cut):
            print("Its lower bound, and any claim to be optimal, come with no cut to recheck.")
