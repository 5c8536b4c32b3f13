"""The command that works a theorem through for one pair of taxa."""

from argparse import ArgumentParser, Namespace

from wqtheory.cli import options
from wqtheory.cli.names import labels_of, read_one_tree
from wqtheory.cli.output import require_writable, write_atomically, write_lines
from wqtheory.cli.plot import add_plot, check_plot, plot_kind
from wqtheory.errors import WqtheoryError
from wqtheory.formats.text.decimals import exact_number
from wqtheory.teaching import explain, explanation_page
from wqtheory.teaching.derivation import derivation
from wqtheory.teaching.page.model import MOST_TAXA
from wqtheory.teaching.path_picture import path_picture
from wqtheory.values import Number, RootedTree, Tree


def configure_explain(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tree", metavar="TREE", help="a Newick tree, or a file with one; - is standard input"
    )
    parser.add_argument("x", metavar="X", help="a taxon")
    parser.add_argument("y", metavar="Y", help="another taxon")
    parser.add_argument("--rooted", action="store_true", help="Theorem 3.1, not Theorem 4.2")
    parser.add_argument(
        "--height",
        metavar="NUMBER",
        help="with --rooted: how far each taxon is from the root of the remetrized tree "
        "(default: the largest sum of weights plus 1)",
    )
    parser.add_argument(
        "--all", action="store_true", help="write every term (default: under 80 lines)"
    )
    options.add_output(parser)
    add_plot(parser, "the path and the weights")
    parser.add_argument(
        "--html",
        metavar="FILE",
        help="also write a page on which to choose the taxa and drag the edges "
        f"(at most {MOST_TAXA} taxa)",
    )
    parser.epilog = "An internal edge with no length gets a symbol: l1, l2, and so on."


def run_explain(arguments: Namespace) -> None:
    require_writable(arguments)
    check_plot(arguments)
    height, tree, x, y = _height(arguments), _tree(arguments), arguments.x, arguments.y
    if arguments.html == "-":
        raise WqtheoryError("--html needs the name of a file, as the text goes to standard output")
    # The page comes first: if it is refused, nothing has been written.
    page = None if arguments.html is None else explanation_page(tree, x, y, height=height)
    found = explain(tree, x, y, height=height)
    text = derivation(found, whole=arguments.all, spell=labels_of(arguments))
    write_lines([f"{text}\n"], arguments)
    if page is not None:
        write_atomically(arguments.html, [page.encode()])
    if arguments.plot is not None:
        picture = path_picture(found)
        write_atomically(arguments.plot, [picture.to_bytes(plot_kind(arguments))])


def _tree(arguments: Namespace) -> Tree | RootedTree:
    if arguments.rooted:
        return read_one_tree(arguments.tree, RootedTree, arguments)
    return read_one_tree(arguments.tree, Tree, arguments)


def _height(arguments: Namespace) -> Number | None:
    if arguments.height is None:
        return None
    if not arguments.rooted:
        raise WqtheoryError("--height applies only with --rooted")
    try:
        return exact_number(arguments.height)
    except WqtheoryError as error:
        raise WqtheoryError(f"--height: {error}") from None
