"""Lengths of paths on a metric tree."""

from wqtheory.formats.trees.objects import RootedTreeLike, TreeLike, as_rooted_tree, as_tree
from wqtheory.values import DistanceMatrix, Number
from wqtheory.values.numbers import total
from wqtheory.values.taxa import require_known


def path_distances(tree: TreeLike) -> DistanceMatrix:
    """The tree metric: d(x, y) sums the edges that separate x from y. O(N^3).

    >>> path_distances("((a:1,b:2):10,c:3,d:4);")["b", "c"]
    Fraction(15, 1)
    """
    tree = as_tree(tree)
    lengths = tree.lengths
    return DistanceMatrix.from_function(
        tree.taxa,
        lambda x, y: total(length for split, length in lengths.items() if split.separates(x, y)),
    )


def shared_path_length(tree: RootedTreeLike, x: str, y: str) -> Number:
    """f(x, y) of Section 3: the length of the path from the root to MRCA(x, y)."""
    tree = as_rooted_tree(tree)
    require_known((x, y), tree.taxa)
    lengths = tree.lengths if x == y else tree.internal_lengths
    return total(length for cluster, length in lengths.items() if {x, y} <= cluster)


def gromov_product(tree: RootedTreeLike, x: str, y: str) -> Number:
    """-f(x, y), with the paper's sign. Many other authors call +f the Gromov product.

    >>> from wqtheory import triple_metrization
    >>> gromov_product(triple_metrization("(((a,b):3,c):1,d);"), "a", "b")
    Fraction(-7, 1)
    """
    return -shared_path_length(tree, x, y)
