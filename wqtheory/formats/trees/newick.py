"""One tree from text, and back."""

from collections.abc import Iterator

from wqtheory.errors import FormatError
from wqtheory.formats.text.decoding import plain_text
from wqtheory.formats.trees.tree_text import written_trees
from wqtheory.formats.trees.written import Lengths as Lengths
from wqtheory.values import RootedTree, Tree
from wqtheory.values.display.notation import newick_text
from wqtheory.values.tree import AnyTree, require_kind
from wqtheory.values.tree_base import TreeBase, masked_edges


def parse_tree(text: str, *, lengths: Lengths = "exact") -> Tree:
    """One unrooted tree. Lengths are read as fractions (`"exact"`), as floats, or ignored.

    >>> parse_tree("((a:1,b:1):0.25,(c:1,d:1):0.5);")
    <Tree (a:1,b:1,(c:1,d:1):0.75);>
    """
    return _only(parse_trees(text, Tree, lengths))


def parse_rooted_tree(text: str, *, lengths: Lengths = "exact") -> RootedTree:
    """One tree, rooted at its outermost brackets."""
    return _only(parse_trees(text, RootedTree, lengths))


def to_newick(
    tree: Tree | RootedTree, *, exact: bool = False, quote_underscores: bool = True
) -> str:
    """The same text for equal trees. Floats and decimals read back unchanged.

    A fraction that no decimal equals is written as the nearest float, or with `exact` as `p/q`,
    which `parse_tree` reads and other programs do not. A name with an underscore is quoted, as
    Newick makes a space of a bare one; ape and ASTRAL need `quote_underscores=False`.

    >>> to_newick(parse_tree("(d,c,(b,a):1/3);"))
    '(a,b,(c,d):0.3333333333333333);'
    """
    require_kind(tree, TreeBase)
    edges = dict(masked_edges(tree))
    return newick_text(
        tree.taxa,
        edges,
        rooted=isinstance(tree, RootedTree),
        exact=exact,
        quote_underscores=quote_underscores,
    )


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
