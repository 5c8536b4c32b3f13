"""`wqtheory check`."""

import json
import signal
import sys
from argparse import ArgumentParser, Namespace

from wqtheory.cli import options
from wqtheory.cli.progress import progress_bar
from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats.files import read_text, source_name
from wqtheory.oracle import check
from wqtheory.oracle.checking.known_failures import parse_known_failures
from wqtheory.oracle.checking.protocol import case_from, parsed_object
from wqtheory.oracle.checking.stages import DEFAULT_TOP, HIGHEST_TOP
from wqtheory.values.conventions import Conventions


def configure_check(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "command", nargs="*", metavar="COMMAND", help="after --: a program that speaks the protocol"
    )
    add(
        "--program",
        metavar="LINE",
        help="or an ordinary command, in quotes: it reads gene trees from the file {genes}, or "
        "else from standard input, and writes a tree to the file {output}, or else to standard "
        "output; with {threshold} it is the recursion",
    )
    add("--data", metavar="FILE", help="add cases drawn from these gene trees")
    add(
        "--max-taxa",
        type=int,
        metavar="N",
        help=f"the size of the largest case (default {DEFAULT_TOP}, at most {HIGHEST_TOP}); "
        "0 leaves out the large cases",
    )
    add("--stage", action="append", help="check only this stage; may be repeated")
    add("--cases", type=int, default=100, metavar="N", help="small cases for a stage (default 100)")
    options.add_seed(parser, "for the generated cases")
    add("--no-vectors", action="store_true", help="leave out the fixed cases")
    add("--replay", metavar="FILE", help="only these requests: one to a line, or a JSON report")
    add("--known-failures", metavar="FILE", help="stages that are expected to fail, one to a line")
    options.add_tolerance(parser)
    add("--timeout", type=float, default=30, metavar="S", help="seconds for an answer (default 30)")
    add("--keep", default=".", metavar="DIR", help="where a failing input is left (default: here)")
    add("--json", action="store_true", help="print the report as JSON")
    options.add_method(parser)
    options.add_conventions(parser)
    add("--recursive", action="store_true", help="the command is the recursion, at one fixed L")
    add(
        "--threshold", type=float, metavar="L", help="try only this L (with --recursive: default 2)"
    )
    parser.set_defaults(method=None, conventions=None)  # to tell whether they were given
    parser.epilog = "Exit status: 0 passed, 1 failed, 2 bad usage, 3 a stage was not checked."


def run_check(arguments: Namespace) -> int:
    if bool(arguments.command) == (arguments.program is not None):
        raise WqtheoryError(
            "give either --program 'COMMAND {genes}', all in quotes, or after -- a command that "
            "speaks the protocol"
        )
    known = arguments.known_failures
    # Leave by an exception, so that the program is ended too.
    for name in {"SIGTERM", "SIGHUP"} & set(dir(signal)):
        signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    with progress_bar("checking", "cases") as advance:
        report = check(
            arguments.command or None,
            program=arguments.program,
            conventions=_conventions(arguments),
            method=arguments.method,
            threshold=_threshold(arguments),
            stages=arguments.stage,
            cases=arguments.cases,
            max_taxa=arguments.max_taxa,
            data=arguments.data,
            seed=arguments.seed,
            vectors=not arguments.no_vectors,
            replay=_requests(arguments.replay) if arguments.replay else None,
            known_failures=parse_known_failures(read_text(known), known) if known else (),
            tolerance=arguments.tolerance,
            timeout=arguments.timeout,
            keep=arguments.keep,
            progress=advance,
        )
    print(report.to_json() if arguments.json else report)
    return {"passed": 0, "failed": 1, "undecided": 3}[report.status]


def _conventions(arguments: Namespace) -> Conventions | None:
    if not (arguments.conventions or arguments.unresolved or arguments.unanimous):
        return None
    named = {"conventions": arguments.conventions or "paper"}
    return options.conventions_of(Namespace(**vars(arguments) | named))


def _threshold(arguments: Namespace) -> float | None:
    """The one L to try, if there is just one."""
    threshold: float | None = arguments.threshold
    if threshold is None and arguments.recursive and "{threshold}" not in (arguments.program or ""):
        threshold = 2.0
    return int(threshold) if threshold is not None and threshold.is_integer() else threshold


def _requests(path: str) -> list[str]:
    requests: list[str] = []
    for number, line in enumerate(read_text(path).splitlines(), 1):
        try:
            message = parsed_object(line) if line.strip() else {"stages": []}
            failures = [stage["failure"] for stage in message.get("stages", ())]
            found = [f["request"] for f in failures if f] if "stages" in message else [message]
            for request in found:
                case_from(request)
        except (KeyError, TypeError, AttributeError):
            raise FormatError("this is no report of a check", source_name(path), number) from None
        except WqtheoryError as error:
            raise FormatError(str(error), source_name(path), number) from None
        requests += map(json.dumps, found)
    return requests
