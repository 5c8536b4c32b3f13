"""How far an estimate is from the true tree, in the two measures of Section 6."""

from math import hypot
from numbers import Real

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import (
    TreeLike,
    as_tree,
)
from wqtheory.values import Number, Tree
from wqtheory.values.closeness import require_same_taxa


def robinson_foulds(first: TreeLike, second: TreeLike) -> float:
    """The normalised RF distance: of both trees' non-trivial splits, the share that only one has.

    Trees with no such split in common are at 1, and one NNI on N taxa is 1 / (N - 3). Roots and
    lengths are ignored, so an edge of length 0 counts.

    >>> from wqtheory import parse_tree
    >>> robinson_foulds(parse_tree("((a,b),c,(d,e));"), parse_tree("((a,c),b,(d,e));"))
    0.5
    """
    x, y = ({s for s in tree.edges if not s.is_trivial} for tree in _comparable(first, second))
    return len(x ^ y) / (len(x) + len(y)) if x or y else 0.0


def kuhner_felsenstein(first: TreeLike, second: TreeLike, *, cap: Number = 2) -> float:
    """KF[cap]: the Euclidean distance between the internal lengths, each cut down to `cap`.

    A split that a tree lacks has length 0 there. Pendant edges and roots are ignored.

    >>> from wqtheory import parse_tree
    >>> kuhner_felsenstein(parse_tree("((a,b):9,c,d);"), parse_tree("((a,c):1.5,b,d);"))
    2.5
    """
    if not (isinstance(cap, Real) and cap > 0):
        raise WqtheoryError(f"the cap must be a positive number, not {cap!r}")
    x, y = (tree.internal_lengths for tree in _comparable(first, second))
    differences = (min(x.get(split, 0), cap) - min(y.get(split, 0), cap) for split in {*x, *y})
    return hypot(*sorted(abs(float(d)) for d in differences))  # sorted: order moves a digit


def _comparable(first: TreeLike, second: TreeLike) -> tuple[Tree, Tree]:
    x, y = as_tree(first), as_tree(second)
    require_same_taxa(x.taxa, y.taxa)
    return x, y
