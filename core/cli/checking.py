"""The command that verifies a plan or a result file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core.cli.reading import add_network_argument, read_network
from core.cli.terminal import printable
from core.formats.files import errors_at
from core.formats.results import result_json
from core.model.errors import VerificationError
from core.model.outages import Outages
from core.plans import restore
from core.reports import headline, outages
from core.verifier import examine
from core.verifier.terms import as_answered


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
    else:
        with errors_at(options.file):
            result = restore(network)
    try:
        findings = examine(network, result)
    except VerificationError as error:
        raise VerificationError(f"{options.result or 'The plan'} is wrong: {error}") from None
    answered = as_answered(network, result)
    summarise = outages.headline if isinstance(result, Outages) else headline
    lines = [
        "Valid: the paths, the balances and the figures that follow from them are right.",
        summarise(answered, findings.result),
        *findings.differences,
        *findings.confirmed,
        *findings.unchecked,
    ]
    print(printable("\n".join(lines)))
