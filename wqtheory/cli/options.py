"""Options that several commands share."""

from argparse import ArgumentParser, Namespace

from attrs import evolve

from wqtheory.builders import fast_method
from wqtheory.errors import WqtheoryError
from wqtheory.paper.checks import require_threshold
from wqtheory.paper.methods import UNROOTED_METHODS, MethodLike
from wqtheory.values.conventions import Conventions, as_conventions


def add_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, not to standard output")


def add_seed(parser: ArgumentParser, purpose: str = "breaks ties") -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=f"{purpose} (default 0)")


def add_method(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        choices=list(UNROOTED_METHODS),
        default="nj",
        help="the distance method: Neighbor Joining (default) or balanced minimum evolution",
    )


def method_of(arguments: Namespace) -> MethodLike:
    return fast_method(arguments.method)


def add_recursion(parser: ArgumentParser) -> None:
    parser.add_argument("--recursive", action="store_true", help="use Algorithm 5.6")
    parser.add_argument(
        "--threshold",
        type=float,
        metavar="L",
        help="with --recursive: stop where every internal edge is below L (default 2)",
    )


def threshold_of(arguments: Namespace) -> float | None:
    """L, or None if there is to be no recursion."""
    if arguments.threshold is None:
        return 2.0 if arguments.recursive else None
    if not arguments.recursive:
        raise WqtheoryError("--threshold applies only with --recursive")
    require_threshold(arguments.threshold)
    return float(arguments.threshold)


def add_conventions(parser: ArgumentParser, *, weights: bool = True) -> None:
    parser.add_argument(
        "--conventions",
        choices=["paper", "mscquartets"],
        default="paper",
        help="whose choices to follow where the paper is silent (default paper)",
    )
    parser.add_argument(
        "--unresolved",
        choices=["thirds", "omit"],
        help="a gene that leaves a set unresolved gives each resolution a third (default), or "
        "is left out for that set",
    )
    if weights:
        parser.add_argument(
            "--unanimous",
            choices=["half", "plus_one", "refuse"],
            help="when all n genes agree: take n - 1/2 of n (paper), n of n + 1 (mscquartets), "
            "or stop with an error",
        )


def conventions_of(arguments: Namespace) -> Conventions:
    named = as_conventions(arguments.conventions)
    return evolve(
        named,
        unresolved=arguments.unresolved or named.unresolved,
        unanimous=getattr(arguments, "unanimous", None) or named.unanimous,
    )


def add_tolerance(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--tolerance",
        type=float,
        default=1e-6,
        metavar="T",
        help="how far a number may be from a legal run's (default %(default)g)",
    )


def add_quoting(parser: ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--quote-underscores",
        action="store_true",
        help="put every name with an underscore in quotes (default: as the input spelled it)",
    )
    choice.add_argument(
        "--bare-underscores",
        action="store_true",
        help="quote no name for its underscores, even if the input did",
    )


def add_count_output(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--keep-unresolved",
        action="store_true",
        help="add the column nunresolved, so that --unresolved can be chosen later",
    )
    add_plain_names(parser, "the table")
    add_output(parser)
    parser.set_defaults(rewrites_table=True)


def add_plain_names(parser: ArgumentParser, table: str) -> None:
    parser.add_argument(
        "--plain-names",
        action="store_true",
        help=f"in {table}, put no apostrophe before a name like 007 or =x, which a spreadsheet "
        "would change or run",
    )
