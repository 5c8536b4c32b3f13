"""The command that works a theorem through for one pair of taxa."""

import os
from argparse import ArgumentParser, Namespace

from wqtheory.cli import options
from wqtheory.cli.output import write_atomically, write_lines
from wqtheory.cli.plot import add_plot, check_plot, plot_kind
from wqtheory.errors import FormatError, WqtheoryError
from wqtheory.formats import parse_rooted_tree, parse_tree, read_rooted_trees, read_trees
from wqtheory.formats.files import source_name
from wqtheory.formats.text.decimals import exact_number
from wqtheory.teaching import explain, plot_path
from wqtheory.values import Number, RootedTree, Tree


def configure_explain(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tree", metavar="TREE", help="a Newick tree, or a file with one; - is standard input"
    )
    parser.add_argument("x", metavar="X", help="a taxon")
    parser.add_argument("y", metavar="Y", help="another taxon")
    parser.add_argument("--rooted", action="store_true", help="Theorem 3.1, not Theorem 4.2")
    parser.add_argument(
        "--height", metavar="M", help="with --rooted: the M (default: the largest sum plus 1)"
    )
    options.add_output(parser)
    add_plot(parser, "the path and the weights")
    parser.epilog = "An internal edge with no length gets a symbol: l1, l2, and so on."


def run_explain(arguments: Namespace) -> None:
    check_plot(arguments)
    height, tree = _height(arguments), _tree(arguments)
    explanation = explain(tree, arguments.x, arguments.y, height=height)
    write_lines([f"{explanation}\n"], arguments)
    if arguments.plot is not None:
        picture = plot_path(tree, arguments.x, arguments.y, height=height)
        write_atomically(arguments.plot, [picture.to_bytes(plot_kind(arguments))])


def _tree(arguments: Namespace) -> Tree | RootedTree:
    text = arguments.tree
    if text.lstrip().startswith("(") and not os.path.exists(text):
        return parse_rooted_tree(text) if arguments.rooted else parse_tree(text)
    trees = read_rooted_trees(text) if arguments.rooted else read_trees(text)
    if len(trees) > 1:
        raise FormatError(f"expected one tree, but there are {len(trees)}", source_name(text))
    return trees[0]


def _height(arguments: Namespace) -> Number | None:
    if arguments.height is None:
        return None
    if not arguments.rooted:
        raise WqtheoryError("--height applies only with --rooted")
    try:
        return exact_number(arguments.height)
    except WqtheoryError as error:
        raise WqtheoryError(f"--height: {error}") from None
