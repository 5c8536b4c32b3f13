"""A tree as Newick text."""

import re
from collections.abc import Callable, Mapping

from wqtheory.formats.trees.newick_nodes import HYBRID
from wqtheory.formats.trees.objects import TreeLike, as_either_tree
from wqtheory.values import RootedTree, Tree
from wqtheory.values.display.notation import newick_text
from wqtheory.values.taxa import quoted
from wqtheory.values.tree_base import masked_edges

_BARE = re.compile(
    r"""(?!.*[\s=]['"])[^\s()\[\],:;'"][^\n()\[\],:;]*+(?<!\s)"""
)  # reads back as it is


def to_newick(tree: TreeLike, *, exact: bool = False, quote_underscores: bool = True) -> str:
    """The same text for equal trees. Floats and decimals read back unchanged.

    A fraction that no decimal equals is written as the nearest float, or with `exact` as `p/q`,
    which `parse_tree` reads and other programs do not. A name with an underscore is quoted, as
    Newick makes a space of a bare one; ape and ASTRAL need `quote_underscores=False`.

    >>> to_newick("(d,c,(b,a):1/3);")
    '(a,b,(c,d):0.3333333333333333);'
    """
    label_of = quoted_if_underscored if quote_underscores else quoted
    return labelled_newick(as_either_tree(tree), label_of, exact=exact)


def labelled_newick(
    tree: Tree | RootedTree, label_of: Callable[[str], str], *, exact: bool = False
) -> str:
    edges, rooted = dict(masked_edges(tree)), isinstance(tree, RootedTree)
    return newick_text(tree.taxa, edges, rooted=rooted, exact=exact, label_of=label_of)


def quoted_if_underscored(name: str) -> str:
    return quoted(name, always="_" in name)


def as_spelled(spellings: Mapping[str, str], name: str) -> str:
    """The label that the input had, if Newick allows it; failing that, quotes only if needed.

    Programs disagree on what quotes and bare underscores mean. Whatever one of them makes of a
    label in the genes, it will make the same of that label in the result.
    """
    label = spellings.get(name)
    if label is not None and (label != name or (_BARE.fullmatch(name) and not HYBRID.search(name))):
        return label
    with_bars = name.replace("|", "x")  # GenBank's bars are syntax in our quartets, not in Newick
    return name if quoted(with_bars) == with_bars else quoted(name)
