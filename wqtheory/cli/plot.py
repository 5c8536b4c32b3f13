"""The option `--plot FILE`. Nothing is imported for it unless it is given."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import PurePath

from wqtheory.errors import WqtheoryError
from wqtheory.values import RootedTree, Split, Tree

_KINDS = ("svg", "png", "pdf")


def add_plot(parser: ArgumentParser, subject: str = "the tree") -> None:
    parser.add_argument(
        "--plot",
        metavar="FILE",
        help=f"also draw {subject}, as .svg, .png or .pdf (needs Matplotlib)",
    )


def check_plot(arguments: Namespace) -> None:
    """Fail now, before any long work, if a picture is asked for and cannot be made."""
    if arguments.plot is None:
        return
    plot_kind(arguments)
    from wqtheory.teaching.canvas import require_matplotlib

    require_matplotlib()


def plot_bytes(
    tree: Tree | RootedTree,
    arguments: Namespace,
    contradicted: Iterable[Split | frozenset[str]] = (),
) -> bytes:
    """The picture of a result, in the format that the file's suffix names."""
    from wqtheory.teaching import plot_tree

    # With several samples of a species, its pendant length is an estimate too.
    internal = set(tree.internal_lengths)
    pendant = {x for edge, x in tree.edges.items() if edge not in internal}
    title = "Pendant lengths are placeholders" if pendant == {1} else ""
    return plot_tree(tree, title=title, contradicted=contradicted).to_bytes(plot_kind(arguments))


def plot_kind(arguments: Namespace) -> str:
    kind = PurePath(arguments.plot).suffix.lower().removeprefix(".")
    if kind not in _KINDS:
        raise WqtheoryError(f"--plot needs a .svg, .png or .pdf file, not {arguments.plot!r}")
    return kind
