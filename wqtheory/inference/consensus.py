"""Algorithm 5.2, WQDC, and its rooted twin WRTDC (Remark 5.4)."""

from collections.abc import Iterable
from itertools import islice

from wqtheory.builders import neighbor_joining, upgma
from wqtheory.formats.trees.objects import (
    RootedTreeLike,
    TreeLike,
)
from wqtheory.inference.counting_batches import count_quartets, count_triples
from wqtheory.inference.dominant_fast import dominant_distances
from wqtheory.inference.supertree import build_rooted_tree, build_tree
from wqtheory.metrization import (
    inverse_quartet_metrization,
    inverse_triple_metrization,
    triple_distances,
)
from wqtheory.paper.checks import warn_of_unseen_sets
from wqtheory.paper.dominant import dominant_triples
from wqtheory.paper.methods import MethodLike
from wqtheory.values import QuartetCounts, RootedTree, Tree, TripleCounts
from wqtheory.values.conventions import ConventionsLike, as_conventions
from wqtheory.values.counts import CountsBase, table_of


def wqdc(
    genes: Iterable[TreeLike] | QuartetCounts,
    *,
    method: MethodLike = neighbor_joining,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> Tree:
    """Algorithm 5.2: a species tree in coalescent units, from gene trees or their counts.

    Only the topologies of the genes matter. Pendant lengths are placeholders of 1. `seed` breaks
    ties between dominant quartets. The cost is that of `count_quartets`.

    >>> from wqtheory import parse_tree
    >>> wqdc(map(parse_tree, ["((a,b),c,d);", "((a,b),c,d);", "((a,c),b,d);"]))  # log 2
    <Tree (a:1,b:1,(c:1,d:1):0.693...);>
    """
    return wqdc_of_counts(counted_quartets(genes, conventions), method, conventions, seed)


def counted_quartets(
    genes: Iterable[TreeLike] | QuartetCounts, conventions: ConventionsLike
) -> QuartetCounts:
    """Step 1, unless it has been done."""
    if not isinstance(genes, QuartetCounts):
        genes = count_quartets(genes, conventions=conventions)
    _warn_of_unseen_sets(genes, conventions)
    return genes


def wqdc_of_counts(
    counts: QuartetCounts, method: MethodLike, conventions: ConventionsLike, seed: int
) -> Tree:
    """Steps 2 and 3: WQDS on the weighted dominant quartets."""
    distances = dominant_distances(counts, conventions=conventions, seed=seed)
    return inverse_quartet_metrization(build_tree(distances, method=method))


def wrtdc(
    genes: Iterable[RootedTreeLike] | TripleCounts,
    *,
    method: MethodLike = upgma,
    conventions: ConventionsLike = "paper",
    seed: int = 0,
) -> RootedTree:
    """Remark 5.4: a rooted species tree in coalescent units, from rooted gene trees or counts.

    >>> from wqtheory import parse_rooted_tree
    >>> wrtdc(map(parse_rooted_tree, ["((a,b),c);", "((a,b),c);", "((a,c),b);"]))  # log 2
    <RootedTree ((a:1,b:1):0.693...,c:1);>
    """
    if not isinstance(genes, TripleCounts):
        genes = count_triples(genes, conventions=conventions)
    _warn_of_unseen_sets(genes, conventions)
    triples = dominant_triples(genes, conventions=conventions, seed=seed)
    distances = triple_distances(triples, taxa=genes.taxa)
    return inverse_triple_metrization(build_rooted_tree(distances, method=method))


def _warn_of_unseen_sets(counts: CountsBase, conventions: ConventionsLike) -> None:
    omit = as_conventions(conventions).unresolved == "omit"
    p, q, r, unresolved = table_of(counts).T
    unseen = (p == 0) & (q == 0) & (r == 0) & (omit or unresolved == 0)
    if unseen.any():
        example = next(islice(counts, int(unseen.argmax()), None))
        warn_of_unseen_sets(int(unseen.sum()), len(counts), example, conventions)
