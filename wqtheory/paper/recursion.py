"""Algorithm 5.6, recursive WQDC."""

from collections.abc import Iterable

from wqtheory.formats.trees.objects import TreeLike
from wqtheory.metrization import quartet_metrization
from wqtheory.paper.composite import composite_counts, join_trees
from wqtheory.paper.consensus import wqdc
from wqtheory.paper.counting import count_quartets
from wqtheory.paper.methods import MethodLike, neighbor_joining
from wqtheory.paper.ties import choose, draw
from wqtheory.values import Number, QuartetCounts, Split, Tree
from wqtheory.values.conventions import ConventionsLike, as_conventions


def recursive_wqdc(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    threshold: Number = 2,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Tree:
    """Algorithm 5.6: keep the longest edge of WQDC's tree, and estimate each side of it anew.

    `threshold` is the paper's L, which may be 0, as in Section 6. Given counts in place of gene
    trees, it starts at step 2.

    >>> recursive_wqdc(["((a,b),c,(d,e));"] * 30).topology()
    <Tree (a,b,(c,(d,e)));>
    """
    # (1) For each four taxa, count the gene trees that display each of the three quartets.
    counts = (
        genes
        if isinstance(genes, QuartetCounts)
        else count_quartets(genes, conventions=conventions)
    )
    # (2) Three taxa or fewer have only one tree.
    if len(counts.taxa) <= 3:
        return star_tree(counts.taxa)
    # (a) Steps 2 and 3 of Algorithm 5.2 give a first estimate.
    tau = wqdc(counts, method=method, conventions=conventions, seed=seed)
    # (b) It stands if all of its internal edges are shorter than L.
    if has_only_short_edges(tau, threshold, conventions):
        return tau
    # (c) Its longest internal edge splits the taxa into X0 and X1. (Pendant edges are all 1.)
    split = longest_edge(tau, seed)
    (x0, x1), length = split.sides, tau.internal_lengths[split]
    # (d) Each side sees the other as one composite taxon, which we name after its first member.
    y0, y1 = min(x0), min(x1)
    counts_0 = composite_counts(counts, x1, name=y1)  # on X0 and y1
    counts_1 = composite_counts(counts, x0, name=y0)  # on X1 and y0
    # (e) Step 2 is applied to both. Each has a new seed, so that it breaks its ties afresh.
    seed_0, seed_1 = draw(seed, sorted(x1)), draw(seed, sorted(x0))
    tau_0, tau_1 = (
        recursive_wqdc(side, threshold=threshold, method=method, conventions=conventions, seed=new)
        for side, new in [(counts_0, seed_0), (counts_1, seed_1)]
    )
    # (f) The two trees are joined at y1 and y0, by an edge of the length found in (c).
    return join_trees(tau_0, tau_1, leaves=(y1, y0), length=length)


def star_tree(taxa: Iterable[str]) -> Tree:
    """The tree with no internal edge, and pendant edges of length 1."""
    return quartet_metrization(Tree(taxa))  # which gives every pendant edge the length 1


def has_only_short_edges(tree: Tree, threshold: Number, conventions: ConventionsLike) -> bool:
    """Step 2(b). For the authors' R package, MSCquartets, an edge of exactly L is short too."""
    if as_conventions(conventions).stop_at_threshold:
        return all(length <= threshold for length in tree.internal_lengths.values())
    return all(length < threshold for length in tree.internal_lengths.values())


def longest_edge(tree: Tree, seed: int) -> Split:
    """Step 2(c): the split of the longest internal edge, or of a random one of the longest.

    Lengths are compared as floats, so rounding can settle what would be a tie between real numbers.
    """
    lengths = tree.internal_lengths
    longest = max(lengths.values())
    return choose([split for split in lengths if lengths[split] == longest], seed, ["longest edge"])
