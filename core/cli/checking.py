"""The command that verifies a result file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable

from core.formats import load, result_json
from core.model.errors import VerificationError
from core.verifier import verify


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    parser = add("check", help="verify a result file against its network")
    parser.set_defaults(command=_check)
    parser.add_argument("file", metavar="FILE", help="a network file")
    parser.add_argument("result", metavar="RESULT", help="a result, as --json prints it")


def _check(options: Namespace) -> None:
    network, result = load(options.file), result_json.load(options.result)
    try:
        verify(network, result)
    except VerificationError as error:
        raise VerificationError(f"{options.result} is wrong: {error}") from None
    print("Valid: the paths, the balances and every reported figure are right.")
