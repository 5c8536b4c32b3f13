"""One tree from text."""

from collections.abc import Iterator

from wqtheory.errors import FormatError
from wqtheory.formats.text.decoding import plain_text
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.written import Lengths as Lengths
from wqtheory.values import RootedTree, Tree
from wqtheory.values.tree import AnyTree


def parse_tree(text: str, *, lengths: Lengths = "exact") -> Tree:
    """One unrooted tree. Lengths are read as fractions (`"exact"`), as floats, or ignored.

    >>> parse_tree("((a:1,b:1):0.25,(c:1,d:1):0.5);")
    <Tree (a:1,b:1,(c:1,d:1):0.75);>
    """
    return _only(parse_trees(text, Tree, lengths))


def parse_rooted_tree(text: str, *, lengths: Lengths = "exact") -> RootedTree:
    """One tree, rooted at its outermost brackets."""
    return _only(parse_trees(text, RootedTree, lengths))


def parse_trees(
    text: str, kind: type[AnyTree], lengths: Lengths, source: str | None = None
) -> Iterator[AnyTree]:
    """Every tree of a text in Newick or NEXUS."""
    return (written.tree(kind, lengths) for written in written_trees([plain_text(text)], source))


def _only(trees: Iterator[AnyTree]) -> AnyTree:
    first = next(trees)
    if others := sum(1 for _ in trees):
        raise FormatError(f"expected one tree, but there are {others + 1}")
    return first
