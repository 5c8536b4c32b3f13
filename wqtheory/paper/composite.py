"""Steps 2(d) and 2(f) of Algorithm 5.6: a group of taxa becomes one, and two trees become one."""

from collections.abc import Iterable
from itertools import combinations, product

from wqtheory.errors import WqtheoryError
from wqtheory.formats.trees.objects import TreeLike, as_tree
from wqtheory.values import Number, QuartetCounts, RootedTree, Tree
from wqtheory.values.counts import require_counts
from wqtheory.values.numbers import checked_number, total
from wqtheory.values.taxa import listed, require_known, some_of, sorted_taxa


def composite_counts(
    counts: QuartetCounts, group: Iterable[str], *, name: str | None = None
) -> QuartetCounts:
    """Step 2(d): the counts with one composite taxon in place of all the taxa in `group`.

    It is called `name`, or else by the name of its first member. The counts of a 4-set with it are
    the sums of the counts with each member in its place. So each gene counts once for each member.
    Other 4-sets keep their counts.

    >>> counts = QuartetCounts("abcde", {tuple("abcd"): (5, 1, 0), tuple("abce"): (3, 0, 2)})
    >>> composite_counts(counts, {"d", "e"}, name="y")
    <QuartetCounts a,b,c,y: 8 1 2 0>
    """
    stands_for = composite_taxa(counts, group, name)
    rows = []
    for four in combinations(stands_for, 4):
        # At most one of the four is composite, so this is a sum over its members.
        choices = product(*(stands_for[taxon] for taxon in four))
        rows.append([total(column) for column in zip(*(counts[c] for c in choices), strict=True)])
    return QuartetCounts(stands_for, rows)


def composite_taxa(
    counts: QuartetCounts, group: Iterable[str], name: str | None
) -> dict[str, tuple[str, ...]]:
    """Each new taxon, in sorted order, with the old taxa that it stands for."""
    require_counts(counts, QuartetCounts)
    members = sorted_taxa(some_of(group, counts.taxa))
    if not members:
        raise WqtheoryError("a composite taxon needs at least one member")
    composite = members[0] if name is None else name
    taxa = sorted_taxa([composite, *set(counts.taxa).difference(members)])
    return {taxon: members if taxon == composite else (taxon,) for taxon in taxa}


def join_trees(
    first: TreeLike, second: TreeLike, *, leaves: tuple[str, str], length: Number
) -> Tree:
    """Step 2(f): fuse a leaf's edge on each tree into one edge of this length, and drop the leaves.

    >>> join_trees("(a,b,Y);", "(X,c,d);", leaves=("Y", "X"), length=3)
    <Tree (a,b,(c,d):3);>
    """
    first, second = as_tree(first), as_tree(second)
    for tree, leaf in zip((first, second), leaves, strict=True):
        require_known([leaf], tree.taxa)
    x0, x1 = frozenset(first.taxa) - {leaves[0]}, frozenset(second.taxa) - {leaves[1]}
    if x0 & x1:
        raise WqtheoryError(f"both trees hold {listed(x0 & x1)}")
    # Every edge is kept, and named by the taxa on its side away from the dropped leaf.
    clusters = {
        side: old_length
        for tree, leaf in zip((first, second), leaves, strict=True)
        for split, old_length in tree.edges.items()
        for side in split.sides
        if leaf not in side
    }
    # The two trees hang from a root. Taking it away fuses its two edges into one of this length.
    joined = {x0: checked_number(length, "the length"), x1: None}
    return RootedTree(x0 | x1, clusters | joined).unroot()
