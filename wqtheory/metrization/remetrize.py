"""The two remetrizations, and the way back."""

from wqtheory.errors import WqtheoryError, type_name
from wqtheory.formats.trees.objects import RootedTreeLike, TreeLike, as_rooted_tree, as_tree
from wqtheory.values import Number, RootedTree, Split, Tree
from wqtheory.values.numbers import checked_number, largest, quotient, surely_less, total
from wqtheory.values.taxa import some_of
from wqtheory.values.tree import Cluster


def quartet_factor(split: Split) -> int:
    """(|A| - 1)(|B| - 1) for an edge with the sides A and B, which the paper calls M and N."""
    if not isinstance(split, Split):
        raise WqtheoryError(f"expected a Split, not {type_name(split)}")
    m, n = split.sides
    return (len(m) - 1) * (len(n) - 1)


def quartet_metrization(tree: TreeLike) -> Tree:
    """Section 4: each internal length times its `quartet_factor`, and pendant lengths 1.

    >>> quartet_metrization("((a,b):0.5,c,(d,e):3);")
    <Tree (a:1,b:1,(c:1,(d:1,e:1):6):1);>
    """
    tree = as_tree(tree)
    internal = {split: x * quartet_factor(split) for split, x in tree.internal_lengths.items()}
    return Tree(tree.taxa, _unit_edges(tree) | internal)


def inverse_quartet_metrization(tree: TreeLike) -> Tree:
    """Algorithm 5.1, step 3: each internal length over its factor, and pendant lengths 1."""
    tree = as_tree(tree)
    internal = {s: quotient(x, quartet_factor(s)) for s, x in tree.internal_lengths.items()}
    return Tree(tree.taxa, _unit_edges(tree) | internal)


def _unit_edges(tree: Tree) -> dict[Split, Number]:
    # The one edge of a tree on two taxa is the pendant edge of both.
    return dict.fromkeys(tree.edges, 2 if len(tree.taxa) == 2 else 1)


def triple_factor(tree: RootedTreeLike, cluster: Cluster) -> int:
    """n(v): how many taxa are not descendants of the node v that has this cluster below it."""
    tree = as_rooted_tree(tree)
    return len(tree.taxa) - len(some_of(cluster, tree.taxa))


def triple_metrization(tree: RootedTreeLike, *, height: Number | None = None) -> RootedTree:
    """Section 3: each internal length times its `triple_factor`, and all taxa at one height.

    `height`, the paper's M, is the new distance from the root to each taxon. It must exceed the new
    depth of every inner node, and by default it is the greatest such depth plus 1.

    >>> triple_metrization("(((a,b):3,c):1,d);", height=10)
    <RootedTree (((a:3,b:3):6,c:9):1,d:10);>
    """
    tree = as_rooted_tree(tree)
    internal = {c: x * triple_factor(tree, c) for c, x in tree.internal_lengths.items()}

    def depth(node: Cluster) -> Number:
        return total(length for cluster, length in internal.items() if node <= cluster)

    depths = [0, *map(depth, internal)]
    m = largest(depths) + 1 if height is None else checked_number(height, "the height M")
    if any(surely_less(m, x, or_equal=True) for x in depths):
        raise WqtheoryError(f"the height M is {m}, but must be greater than {largest(depths)}")
    pendant = {leaf: m - depth(leaf) for leaf in tree.edges if len(leaf) == 1}
    return RootedTree(tree.taxa, pendant | internal)


def inverse_triple_metrization(tree: RootedTreeLike) -> RootedTree:
    """Step 3 of WRTDS (Remark 5.4): each internal length over its factor, and pendant lengths 1."""
    tree = as_rooted_tree(tree)
    internal = {c: quotient(x, triple_factor(tree, c)) for c, x in tree.internal_lengths.items()}
    return RootedTree(tree.taxa, dict.fromkeys(tree.edges, 1) | internal)
